"""The workbench is fbconfig's window.

`frame`, `style` and `widgets` serve every feature. Each other folder is a feature, and `features` lists them.
"""
