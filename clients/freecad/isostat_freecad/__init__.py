"""The isostat panel for FreeCAD's Assembly workbench."""
