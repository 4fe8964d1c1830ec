"""The package's exceptions and its warning."""


class CovFlowError(Exception):
    """The tool failed. The text is its own message."""


class InputError(CovFlowError, ValueError):
    """A setting, a file or an argument is wrong."""


class Stopped(CovFlowError):
    """A signal from outside stopped the run. The same call carries on."""


class CovFlowWarning(UserWarning):
    """A warning from the tool."""
