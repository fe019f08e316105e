"""The Python behind a lesson's page. It is packed for the browser as `inpage`, so it imports only `gdlib`.

`requests` answers the worker. `cells` runs the code that `slices` picks, and `figures` draws.
"""
