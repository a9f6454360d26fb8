"""A throw-away certificate authority, made with the openssl command."""

import ssl
import subprocess
from pathlib import Path


class Authority:
    """Has ca_file, and has issued client_cert with client_key, and certificates for servers."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.ca_file, self._ca_key = self._create("ca")
        self.client_cert, self.client_key = self._issue("client", "DNS:client.example.com")

    def _create(self, name: str, *options: str) -> tuple[Path, Path]:
        certificate, key = self._folder / f"{name}.pem", self._folder / f"{name}.key"
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
                        "-nodes", "-days", "3650", "-subj", f"/CN=sandbox {name}", "-keyout", str(key),
                        "-out", str(certificate), *options], check=True, capture_output=True)
        return certificate, key

    def _issue(self, name: str, alternative_name: str) -> tuple[Path, Path]:
        return self._create(name, "-CA", str(self.ca_file), "-CAkey", str(self._ca_key),
                            "-addext", "basicConstraints=critical,CA:FALSE",
                            "-addext", f"subjectAltName={alternative_name}")

    def server_context(self, require_client: bool = False, name: str = "IP:127.0.0.1") -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.load_cert_chain(*self._issue("server", name))
        if require_client:
            context.verify_mode = ssl.CERT_REQUIRED
            context.load_verify_locations(self.ca_file)
        return context
