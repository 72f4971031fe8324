"""`fbconfig-workbench.exe [PROJECT]`, which has no console. Explorer gives it the file that is opened.

PyInstaller shows an error that comes before the window in a message box.
"""

import multiprocessing
import sys

from fbconfig_app.window import open_workbench

if __name__ == "__main__":
    multiprocessing.freeze_support()
    sys.exit(open_workbench(*sys.argv[1:2]))
