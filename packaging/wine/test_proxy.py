"""`index fetch` through a proxy to a TLS server. Both are ours, and listen on loopback."""

import socket
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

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


class Proxy(ThreadingHTTPServer):
    """Is also the far end of each tunnel, so it calls nobody."""

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), Tunnel)
        self.folder = folder
        self.tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        self.tunnels: list[str] = []


class Handler(BaseHTTPRequestHandler):
    def answer(self, body: bytes) -> None:
        self.send_response_only(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


class Service(Handler):
    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.answer(ANSWER)


class Tunnel(Handler):
    server: Proxy

    def do_GET(self) -> None:
        """Wine trusts no certificate without a list of revoked ones."""
        self.answer((self.server.folder / "revoked.der").read_bytes())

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
        self.proxy = self.enterContext(Proxy(self.folder))
        self.proxy_address = f"127.0.0.1:{self.proxy.server_port}"
        self.make_certificates()
        self.proxy.tls.load_cert_chain(self.folder / "service.pem", self.folder / "service.key")
        threading.Thread(target=self.proxy.serve_forever).start()
        self.addCleanup(self.proxy.shutdown)
        # Our port, and closed: only the way through the proxy leads to an answer.
        closed = self.enterContext(socket.socket())
        closed.bind((SERVICE, 0))
        self.service_address = f"{SERVICE}:{closed.getsockname()[1]}"
        self.environment["GENESIS_TOKEN"] = "0" * 32

    def make_certificates(self) -> None:
        def openssl(line: str) -> None:
            self.finish(self.start("openssl", *line.split()))

        new = "req -x509 -newkey rsa:2048 -noenc"
        openssl(f"{new} -subj /CN=root-{self.proxy.server_port} -keyout root.key -outform DER -out root.der")
        openssl(
            f"{new} -subj /CN=service -keyout service.key -out service.pem -CA root.der -CAkey root.key"
            f" -addext subjectAltName=IP:{SERVICE},DNS:{SERVICE} -addext extendedKeyUsage=serverAuth"
            f" -addext basicConstraints=CA:FALSE -addext crlDistributionPoints=URI:http://{self.proxy_address}/revoked"
        )
        (self.folder / "issued").touch()
        (self.folder / "root.cnf").write_text("[root]\ndatabase = issued\ndefault_md = sha256\n")
        openssl("ca -gencrl -config root.cnf -name root -cert root.der -keyfile root.key -crldays 1 -out revoked.pem")
        openssl("crl -in revoked.pem -outform DER -out revoked.der")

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
