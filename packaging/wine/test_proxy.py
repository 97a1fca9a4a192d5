"""`index fetch` through a proxy to a TLS server. Both are ours, and listen on loopback."""

import socket
import ssl
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

from support import ProjectTest

SETTINGS = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Internet Settings"
# The program takes no proxy for 127.0.0.1.
SERVICE = "127.0.0.2"
ANSWER = b'{"Status": {"Code": 90, "Content": "Antwort des Ersatzdienstes"}}'
TARIFF = """format = 1
title = "Prüffall"
issuer.name = "Werk"
values.X = { series = "x.csv", window = { year = -1 }, genesis = { table = "61111-0006", code = "X-1" } }
prices.A = { unit = "EUR/a", formula = "X" }
periods = [{ from = 2026-01-01 }]
"""


class Proxy(HTTPServer):
    """Is also the far end of each tunnel, so it calls nobody."""

    def __init__(self, tls: ssl.SSLContext) -> None:
        super().__init__(("127.0.0.1", 0), Tunnel)
        self.tls = tls
        self.tunnels: list[str] = []


class Service(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response_only(200)
        self.send_header("Content-Length", str(len(ANSWER)))
        self.end_headers()
        self.wfile.write(ANSWER)


class Tunnel(BaseHTTPRequestHandler):
    server: Proxy

    def do_CONNECT(self) -> None:
        self.server.tunnels.append(self.path)
        self.send_response_only(200)
        self.end_headers()
        try:
            with self.server.tls.wrap_socket(self.connection, server_side=True) as inside:
                Service(inside, self.client_address, self.server)
        except OSError:
            pass  # The program has refused the certificate.


class Fetch(ProjectTest):
    def setUp(self) -> None:
        super().setUp()
        (self.folder / "t.toml").write_text(TARIFF)
        self.certify(self._testMethodName[:60], "-keyout root.key -outform DER -out root.der")
        self.certify(
            "service",
            "-keyout service.key -out service.pem -CA root.der -CAkey root.key -addext basicConstraints=CA:FALSE"
            f" -addext subjectAltName=IP:{SERVICE},DNS:{SERVICE} -addext extendedKeyUsage=serverAuth",
        )
        tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        tls.load_cert_chain(self.folder / "service.pem", self.folder / "service.key")
        self.proxy = self.enterContext(Proxy(tls))
        threading.Thread(target=self.proxy.serve_forever).start()
        self.addCleanup(self.proxy.shutdown)
        self.proxy_address = f"127.0.0.1:{self.proxy.server_port}"
        # Our port, and closed: only the way through the proxy leads to an answer.
        closed = self.enterContext(socket.socket())
        closed.bind((SERVICE, 0))
        self.service_address = f"{SERVICE}:{closed.getsockname()[1]}"
        self.environment["GENESIS_TOKEN"] = "0" * 32

    def certify(self, name: str, options: str) -> None:
        self.finish(self.start(*f"openssl req -x509 -newkey rsa:2048 -noenc -subj /CN={name} {options}".split()))

    def fetch(self) -> str:
        return self.fails("index", "fetch", "t.toml", "--url", f"https://{self.service_address}/rest")

    def test_the_setting_of_windows_is_followed(self) -> None:
        self.set_registry(SETTINGS, "/v", "ProxyServer", "/d", self.proxy_address)
        self.set_registry(SETTINGS, "/v", "ProxyEnable", "/t", "REG_DWORD", "/d", "1")
        self.addCleanup(self.set_registry, SETTINGS, "/v", "ProxyEnable", "/t", "REG_DWORD", "/d", "0")
        with self.neighbour("trust", "root.der"):
            self.assertIn("Antwort des Ersatzdienstes", self.fetch())
        self.assertEqual(self.proxy.tunnels, [self.service_address])

    def test_the_variable_is_followed_and_an_unknown_certificate_is_refused(self) -> None:
        self.environment["HTTPS_PROXY"] = f"http://{self.proxy_address}"
        self.assertIn("invalid peer certificate", self.fetch())
        self.assertEqual(set(self.proxy.tunnels), {self.service_address})
