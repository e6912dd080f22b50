-- Prints as JSON the open grammar's diagnostics and the hover on the NP of line 2.
local patience = tonumber(vim.env.PATIENCE_MS)

local function main()
  assert(vim.wait(patience, function() return #vim.diagnostic.get(0) > 0 end), "no diagnostics arrived")

  local at = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 7 } }
  local answers = assert(vim.lsp.buf_request_sync(0, "textDocument/hover", at, patience))
  local reports = vim.tbl_map(function(diagnostic)
    return string.format("%d %s", diagnostic.lnum + 1, diagnostic.code or diagnostic.user_data.lsp.code)
  end, vim.diagnostic.get(0))
  local hover = vim.tbl_values(answers)[1].result.contents.value
  io.stdout:write(vim.fn.json_encode({ filetype = vim.bo.filetype, reports = reports, hover = hover }))
end

local ok, problem = pcall(main)
if not ok then io.stderr:write(tostring(problem)) end
vim.cmd(ok and "qall!" or "cquit")
