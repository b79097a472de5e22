"""Sends files: small ones as a form, and large ones by tus, which outlasts a broken connection."""

import base64
import uuid
from collections.abc import Iterator
from typing import Any

from ._errors import Json, Refusal
from ._files import Part
from ._service import Service, progress_bar

LEAST_RESUMABLE = 32 << 20
TUS = {"Tus-Resumable": "1.0.0"}

# Their IDs must fit into one address.
MOST_RESUMABLE_FILES = 100


def send_form(service: Service, path: str, parts: list[Part], options: Json) -> Json:
    boundary = uuid.uuid4().hex

    def body() -> Iterator[bytes]:
        with progress_bar("Sending", sum(part.path.stat().st_size for part in parts)) as bar:
            for part in parts:
                name = part.name.translate({ord(letter): "_" for letter in '"\\\r\n'})
                yield f'--{boundary}\r\nContent-Disposition: form-data; name="{part.role}"; filename="{name}"\r\n\r\n'.encode()
                for piece in part.pieces():
                    yield piece
                    bar.update(len(piece))
                yield b"\r\n"
        yield f"--{boundary}--".encode()

    headers = {"Content-Type": f"multipart/form-data; boundary={boundary}"}
    return dict(service.create(path, headers, body=body, params=options).json())


def _begin(service: Service, part: Part) -> str:
    name = base64.b64encode(part.name.encode()).decode()
    headers = {**TUS, "Upload-Length": str(part.path.stat().st_size), "Upload-Metadata": f"filename {name}"}
    return service.create("/uploads", headers).headers["Location"].rsplit("/", 1)[1]


def _send_piece(service: Service, upload: str, part: Part, offset: int) -> int:
    headers = {**TUS, "Upload-Offset": str(offset), "Content-Type": "application/offset+octet-stream"}
    try:
        reply = service.send("PATCH", f"/uploads/{upload}", lambda: next(part.pieces(offset)), headers=headers)
    except Refusal as refusal:
        # Some of a piece came before the connection broke.
        if refusal.code != "wrong-offset":
            raise
        reply = service.send("HEAD", f"/uploads/{upload}", headers=TUS)
    return int(reply.headers["Upload-Offset"])


def send_dataset(service: Service, parts: list[Part], options: Json) -> Json:
    total = sum(part.path.stat().st_size for part in parts)
    if total < LEAST_RESUMABLE or len(parts) > MOST_RESUMABLE_FILES:
        return send_form(service, "/datasets", parts, options)

    uploads: list[tuple[str, Any]] = []
    try:
        with progress_bar("Sending", total) as bar:
            for part in parts:
                upload, offset = _begin(service, part), 0
                uploads.append(("upload" if part.role == "file" else f"{part.role}Upload", upload))
                while offset < part.path.stat().st_size:
                    reached = _send_piece(service, upload, part, offset)
                    bar.update(reached - offset)
                    offset = reached
        return dict(service.create("/datasets", params=[*options.items(), *uploads]).json())
    finally:
        for _, upload in uploads:
            service.discard(f"/uploads/{upload}", TUS)
