"""Reads documents with expat for main.ts: a JSON request on standard input, and one reading for each on standard output."""
import json
import sys
from pyexpat import EXPAT_VERSION, XML_PARAM_ENTITY_PARSING_ALWAYS, ErrorString, ExpatError, ParserCreate


def read(document: bytes, external: dict[str, str], namespaces: bool) -> dict:
    events: list[list[str]] = []
    parsers = [ParserCreate(namespace_separator="\x01" if namespaces else None)]
    in_dtd = False

    def add_text(text: str) -> None:
        if events and events[-1][0] == "text":
            events[-1][1] += text
        else:
            events.append(["text", text])

    def add_comment(text: str) -> None:
        if not in_dtd:
            events.append(["comment", text])

    def set_in_dtd(value: bool) -> None:
        nonlocal in_dtd
        in_dtd = value

    def keep_reference(name: str, is_parameter: bool) -> None:
        if not is_parameter:
            add_text(f"&{name};")

    def read_external(context: str | None, _base: str | None, system_id: str, _public_id: str | None) -> int:
        if system_id in external:
            parsers.append(parsers[-1].ExternalEntityParserCreate(context))
            parsers[-1].Parse(external[system_id].encode(), True)
            parsers.pop()
        return 1

    parser = parsers[0]
    parser.ordered_attributes = True
    parser.SetParamEntityParsing(XML_PARAM_ENTITY_PARSING_ALWAYS)
    parser.StartElementHandler = lambda name, attributes: events.append(["start", name, *attributes])
    parser.EndElementHandler = lambda name: events.append(["end", name])
    parser.ProcessingInstructionHandler = lambda target, data: events.append(["instruction", target, data])
    parser.CharacterDataHandler = add_text
    parser.CommentHandler = add_comment
    parser.StartDoctypeDeclHandler = lambda *_: set_in_dtd(True)
    parser.EndDoctypeDeclHandler = lambda: set_in_dtd(False)
    parser.SkippedEntityHandler = keep_reference
    parser.ExternalEntityRefHandler = read_external
    try:
        parser.Parse(document, True)
    except ExpatError as error:
        return {"error": ErrorString(error.code), "offset": parser.ErrorByteIndex, "events": []}
    except (LookupError, ValueError):
        return {"error": "unknown encoding", "offset": 0, "events": []}
    return {"error": None, "offset": 0, "events": events}


request = json.load(sys.stdin)
readings = [read(bytes.fromhex(each), request["external"], request["namespaces"]) for each in request["documents"]]
json.dump({"version": EXPAT_VERSION, "readings": readings}, sys.stdout)
