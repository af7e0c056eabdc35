"""Puts the panel in FreeCAD's window. This file loads without the Python client, so that it can say how to get it."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import FreeCADGui
from PySide import QtCore, QtWidgets

HOW_TO_INSTALL = (
    "To install the isostat program and its Python client, run this in a terminal and restart FreeCAD:\n\n"
    f'python3 -m pip install --upgrade --target "{Path(__file__).parents[1]}" SOURCE\n\n'
    "SOURCE is the isostat wheel for your system, or the folder of isostat's source, which takes Rust to build."
)


def install() -> None:
    window = FreeCADGui.getMainWindow()
    dock = QtWidgets.QDockWidget("Isostat", window)
    dock.setObjectName("Isostat")
    dock.setWidget(_content(dock))
    window.addDockWidget(QtCore.Qt.RightDockWidgetArea, dock)
    dock.hide()

    def show_with_the_workbench(name: str) -> None:
        if name == "AssemblyWorkbench":
            dock.show()

    window.workbenchActivated.connect(show_with_the_workbench)


def plain_label(text: str = "") -> Any:
    """Qt would take a part's label that looks like HTML for HTML."""
    label = QtWidgets.QLabel()
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    label.setWordWrap(True)
    label.setText(text)
    return label


def _content(dock: Any) -> Any:
    try:
        from .panel import Panel
    except ModuleNotFoundError as error:
        if error.name != "isostat":
            raise
        label = plain_label(f"Not analysed: isostat is not installed.\n\n{HOW_TO_INSTALL}")
        label.setAlignment(QtCore.Qt.AlignTop)
        label.setMargin(8)
        return label
    dock.panel = Panel()
    return dock.panel.view.widget
