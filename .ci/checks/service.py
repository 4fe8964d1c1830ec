"""Starts, streams and cancels campaigns through the example web service, on loopback."""
import json
import subprocess
import threading
import urllib.error
import urllib.request

from _tool import ROOT

subprocess.run(["dotnet", "build", ROOT / "examples/Service", "-c", "Release", "-v", "q"], check=True)
program = ROOT / "artifacts/bin/CovFlow.Service/release/CovFlow.Service.dll"
direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def ask(method: str, path: str, body: object = None):
    data = None if body is None else json.dumps(body).encode()
    return direct.open(urllib.request.Request(address + path, data, {"Content-Type": "application/json"}, method=method), timeout=60)


with subprocess.Popen(["dotnet", program, "--urls", "http://127.0.0.1:0"], stdout=subprocess.PIPE, text=True) as service:
    try:
        address = next(line for line in service.stdout if "Now listening on" in line).split()[-1]
        threading.Thread(target=service.stdout.read, daemon=True).start()
        endless = json.load(ask("POST", "/campaigns", {"name": "endless", "realisations": 10**8}))["id"]
        short = json.load(ask("POST", "/campaigns", {"name": "short", "realisations": 20}))["id"]

        with ask("GET", f"/campaigns/{endless}/progress") as events:
            assert next(True for line in events if line.startswith(b"data:") and json.loads(line[5:])["completed"] > 0)
        finished = json.load(ask("GET", f"/campaigns/{short}"))
        assert finished["isComplete"] and finished["realisations"] == 20 and len(finished["power"]) == 15, finished
        cancelled = json.load(ask("DELETE", f"/campaigns/{endless}"))
        assert not cancelled["isComplete"] and cancelled["realisations"] > 0, cancelled
        try:
            ask("POST", "/campaigns", {"size": 7})
            raise AssertionError("A grid of 7 was accepted.")
        except urllib.error.HTTPError as refusal:
            assert refusal.code == 400 and "grid.size" in json.load(refusal)["detail"]
    finally:
        service.terminate()
