"""Making a change as the page does."""

from pathlib import Path

from plansheet.web.actions import Edit, Workspace
from plansheet.web.folder import Folder

WORKSPACE = Workspace(Folder(Path(__file__).parent.resolve()))


def edited(text, do, workspace=WORKSPACE, **change):
    return Edit(file="site.yaml", text=text, change={"do": do, **change}).answer(workspace, b"")["text"]


def entered(text, key, value):
    return edited(text, "set", values=[[key.split("."), value]])
