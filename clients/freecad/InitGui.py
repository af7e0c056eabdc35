"""FreeCAD runs this file when its interface starts."""

from isostat_freecad import dock

dock.install()
