class CfglsError(Exception):
    """cfgls could not do what was asked. The message is one line that names the cause."""
