"""The language server. It only converts between LSP and the plain data of `cfgls_lang`."""
