import json
import re
import subprocess
import sys
from urllib.request import ProxyHandler, build_opener
from xml.etree import ElementTree

import pytest

from plansheet.cli import main
from plansheet.web import server
from plansheet.web.actions import UPLOAD_LIMIT
from tests import sites

SECRET = "# not for the editor\n"


def told(answer):
    return " ".join(problem["message"] for problem in answer["problems"])


def test_it_listens_on_loopback_only():
    with server.listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_the_command_serves_its_model_on_loopback(tmp_path):
    (tmp_path / "mill.yaml").write_text(sites.text(), encoding="utf-8")
    command = [
        sys.executable,
        "-m",
        "plansheet",
        "serve",
        tmp_path / "mill.yaml",
        "--port",
        "0",
        "--no-browser",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+/", process.stdout.readline())[0]
            with build_opener(ProxyHandler({})).open(address, timeout=120) as page:
                assert b"<title>Plansheet</title>" in page.read()
        finally:
            process.terminate()


def test_a_port_in_use_or_a_wrong_file_is_a_plain_error(served, capsys):
    assert main(["serve", str(served.root), "--port", str(served.port), "--no-browser"]) == 2
    assert "is in use" in capsys.readouterr().err
    assert main(["serve", str(served.root / "plan.dxf"), "--no-browser"]) == 2
    assert "wrong kind of file" in capsys.readouterr().err


def test_a_foreign_host_header_is_refused(served):
    for host in (
        "example.test",
        f"example.test:{served.port}",
        f"127.0.0.1.example.test:{served.port}",
        "127.0.0.1:1",
        "",
    ):
        for method, path in (("GET", "/"), ("GET", "/static/main.js"), ("POST", "/api/start")):
            assert served.send(method, path, b"{}", {"Host": host})[0] == 403
    assert served.send("GET", "/", headers={"Host": f"localhost:{served.port}"})[0] == 200


def test_a_request_from_another_origin_is_refused_and_changes_nothing(served):
    save = json.dumps({"file": "site.yaml", "text": "format: 1"})
    origins = ("http://example.test", "null", "http://127.0.0.1:1", f"https://127.0.0.1:{served.port}")
    for headers in (
        *({"Origin": origin} for origin in origins),
        {"Sec-Fetch-Site": "cross-site"},
        {"Sec-Fetch-Site": "same-site"},
    ):
        for method in ("POST", "OPTIONS"):
            status, _, answered = served.send(method, "/api/save", save, headers)
            assert status == 403
            assert "Access-Control-Allow-Origin" not in answered
    assert served.send("POST", "/api/save", save, {"Content-Type": "text/plain"})[0] == 415
    assert served.send("GET", "/api/save")[0] == 405
    assert not list(served.root.iterdir())
    assert served.send("POST", "/api/save", save, {"Origin": served.address})[0] == 200


def test_no_request_reaches_outside_the_folder(served):
    outside = served.root.parent / "outside.yaml"
    outside.write_text(SECRET, encoding="utf-8")
    names = [
        "../outside.yaml",
        "..\\outside.yaml",
        "a/../../outside.yaml",
        str(outside),
        "C:/outside.yaml",
        "\\\\share\\outside.yaml",
    ]
    names += ["site.yaml:stream.yaml", "nul.yaml", "a\0.yaml", "x" * 300 + ".yaml", "run.bat", ""]
    if sys.platform != "win32":
        (served.root / "link.yaml").symlink_to(outside)
        (served.root / "up").symlink_to(served.root.parent)
        names += ["link.yaml", "up/outside.yaml", "up/new.yaml"]
    before = sorted(served.root.parent.iterdir()), sorted(served.root.iterdir())
    for name in names:
        assert served.ask("open", file=name)[0] == 422, name
        for action in ("save", "preview", "working", "download"):
            assert served.ask(action, file=name, text=sites.text())[0] == 422, (action, name)
        assert served.ask("attach", b"x", file=name, name="logo.png")[0] == 422, name
        assert served.ask("attach", b"x", file="site.yaml", name=name)[0] == 422, name
        assert served.ask("import", b"x", name=name + ".osm")[0] == 422, name
    assert served.ask("start")[1]["models"] == []
    assert outside.read_text(encoding="utf-8") == SECRET
    assert (sorted(served.root.parent.iterdir()), sorted(served.root.iterdir())) == before


def test_only_the_editors_own_files_are_served_and_with_their_types(served):
    (served.root / "site.yaml").write_text(SECRET, encoding="utf-8")
    for path in ("/site.yaml", "/static/../server.py", "/static/..%2Fserver.py", "/static/..%5Cserver.py"):
        assert served.send("GET", path)[0] == 404
    for path, kind in (
        ("/", "text/html"),
        ("/static/main.js", "text/javascript"),
        ("/static/base.css", "text/css"),
    ):
        status, _, headers = served.send("GET", path)
        assert (status, headers.get_content_type()) == (200, kind)
        assert "default-src 'none'" in headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    "key",
    [
        "project.logo",
        "project.title_block",
        "project.settings",
        "location.base_map",
        "preemption.sequence_template",
        "application.attachments",
    ],
)
def test_no_model_reaches_outside_the_folder(served, key):
    outside = served.root.parent / "outside.yaml"
    outside.write_text(SECRET, encoding="utf-8")
    names = ["../outside.yaml", str(outside)]
    if sys.platform != "win32":
        (served.root / "link.yaml").symlink_to(outside)
        names.append("link.yaml")
    for name in names:
        text = sites.text({key: [name] if key.endswith("attachments") else name})
        wanted = "packet.pdf" if key.endswith("attachments") else "preemption-plan.pdf"
        status, answer = served.ask("download", file="site.yaml", text=text, name=wanted)
        assert status == 422
        assert "outside the project's folder" in told(answer)


def test_settings_neither_come_from_outside_nor_lead_there(served):
    (served.root.parent / "plansheet-settings.yaml").write_text("agency: Outside Agency\n", encoding="utf-8")
    status, answer = served.ask("preview", file="site.yaml", text=sites.text())
    assert status == 200
    assert "OUTSIDE AGENCY" not in answer["pages"][0].upper()
    (served.root / "plansheet-settings.yaml").write_text(
        "layer_map: ../plansheet-settings.yaml\n", encoding="utf-8"
    )
    assert "outside the project's folder" in told(
        served.ask("preview", file="site.yaml", text=sites.text())[1]
    )


def test_an_upload_over_the_limit_is_refused(served, monkeypatch):
    assert served.send("POST", "/api/import", b"", {"Content-Length": str(UPLOAD_LIMIT + 1)})[0] == 413
    assert served.send("POST", "/api/save", b"", {"Content-Length": str(server.REQUEST_LIMIT + 1)})[0] == 413
    monkeypatch.setattr(server, "UPLOAD_LIMIT", 100)
    with_no_length = iter([b'{"file": "site.yaml", "name": "logo.png"}\n' + b"x" * 100])
    assert served.send("POST", "/api/attach", with_no_length)[0] == 413
    assert not list(served.root.iterdir())


def test_a_users_text_is_text_in_the_sheet(served):
    name = '<B ID="X">&AMP;'
    page = served.ask(
        "preview", file="site.yaml", text=sites.text({"project.name": name, "legs.north.street": name})
    )[1]["pages"][0]
    elements = list(ElementTree.fromstring(page).iter())
    assert name in [element.text for element in elements]
    assert {element.tag.split("}")[1] for element in elements} <= {
        "svg",
        "g",
        "rect",
        "path",
        "circle",
        "text",
        "title",
    }


def test_a_request_that_makes_no_sense_gets_a_message(served):
    for body in (
        b"",
        b"[]",
        b"\xff",
        b'{"file": 1}',
        b'{"file": "a.yaml", "text": "", "change": {"do": "set", "values": [[[], 1]]}}',
    ):
        status, answer, _ = served.send("POST", "/api/edit", body)
        assert status == 400
        assert told(json.loads(answer))
    assert served.ask("nothing")[0] == 404
