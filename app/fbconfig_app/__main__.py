"""`python -m fbconfig_app` is the `fbconfig` command."""

import multiprocessing

from fbconfig_app.cli.main import main

if __name__ == "__main__":
    multiprocessing.freeze_support()
    main()
