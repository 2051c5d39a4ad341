"""The timing report's charts. Only these modules import matplotlib."""
