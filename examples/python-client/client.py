"""Shows the three things that a program does with Hirka. Its token, if any, is in HIRKA_TOKEN.

    sh generate.sh                                  once, for the modules that it imports
    python3 client.py simulate simulate.json        calls a model; `hirka convert` writes the file
    python3 client.py --yard south send day.jsonl   sends events, one a line, until each is stored
    python3 client.py --yard south follow last.txt  prints every advice in order, and keeps its place in the file
"""

import argparse
import os
import random
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TypeVar

import grpc
from google.protobuf import json_format

from hirka.optimizer.v1.advice_pb2 import ListAdviceRequest, ListAdviceResponse
from hirka.optimizer.v1.advice_pb2_grpc import AdviceServiceStub
from hirka.yardqueue.v1.event_pb2 import Event
from hirka.yardqueue.v1.live_service_pb2 import ReportEventRequest, ReportEventResponse, WatchYardStateRequest
from hirka.yardqueue.v1.live_service_pb2_grpc import LiveYardServiceStub
from hirka.yardqueue.v1.service_pb2_grpc import YardQueueServiceStub
from hirka.yardqueue.v1.simulation_pb2 import SimulateYardRequest, SimulateYardResponse
from hirka.yardqueue.v1.state_pb2 import Advice

CALL_SECONDS = 10
RETRYABLE = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED, grpc.StatusCode.RESOURCE_EXHAUSTED)
TOKEN = os.environ.get("HIRKA_TOKEN")
METADATA = [("authorization", f"Bearer {TOKEN}")] if TOKEN else []

T = TypeVar("T")


def retry(call: Callable[[], T]) -> T:
    """Calls again for as long as the server is away or busy."""
    pause = 0.1
    while True:
        try:
            return call()
        except grpc.RpcError as error:
            if error.code() not in RETRYABLE:
                raise
            print("trying again after", error.code().name, file=sys.stderr)
        time.sleep(random.uniform(pause / 2, pause))
        pause = min(2 * pause, 5)


def simulate(channel: grpc.Channel, path: Path) -> None:
    """Makes a long call, which sends its progress and then one result."""
    request = json_format.Parse(path.read_text(encoding="utf-8"), SimulateYardRequest())
    updates: Iterator[SimulateYardResponse] = YardQueueServiceStub(channel).SimulateYard(request, metadata=METADATA)
    for update in updates:
        if update.HasField("result"):
            for warning in update.result.warnings:
                print(f"{warning.reason}: {warning.message}", file=sys.stderr)
            print(f"dwell {update.result.dwell_min.mean:.2f} min")


def send(channel: grpc.Channel, yard: str, path: Path) -> None:
    """Is always safe to run again: Hirka knows an event that it has had by its ids."""
    yards = LiveYardServiceStub(channel)
    lines = path.read_bytes().splitlines()
    repeats = 0
    for line in lines:
        request = ReportEventRequest(yard=yard, event=json_format.Parse(line, Event()))
        response: ReportEventResponse = retry(partial(yards.ReportEvent, request, timeout=CALL_SECONDS, metadata=METADATA))
        repeats += response.repeated
    print(f"{len(lines)} events, {repeats} of them repeats")


def follow(channel: grpc.Channel, yard: str, place: Path) -> None:
    """Watches the yard until the stream fails. A watch may skip states, so the advice comes from the history."""
    last = int(place.read_text()) if place.exists() else 0
    for _ in LiveYardServiceStub(channel).WatchYardState(WatchYardStateRequest(yard=yard), metadata=METADATA):
        for advice in reversed(list(advice_after(channel, yard, last))):
            print(advice.number, advice.train_id, advice.regime, sep="\t", flush=True)
            last = advice.number
            draft = place.with_name(place.name + ".new")  # so that a crash cannot leave the file empty
            draft.write_text(f"{last}\n")
            draft.replace(place)


def advice_after(channel: grpc.Channel, yard: str, number: int) -> Iterator[Advice]:
    """Yields the advice that follows a number, the latest first."""
    request = ListAdviceRequest(yard=yard, page_size=10)
    while True:
        page: ListAdviceResponse = AdviceServiceStub(channel).ListAdvice(request, timeout=CALL_SECONDS, metadata=METADATA)
        advice: Advice
        for advice in page.advice:
            if advice.number <= number:
                return
            yield advice
        if not page.next_page_token:
            return
        request.page_token = page.next_page_token


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--server", default="127.0.0.1:7400", help="the server's gRPC address")
    parser.add_argument("--tls", action="store_true", help="call it over TLS")
    parser.add_argument("--yard", default="demo", help="the live yard's id")
    parser.add_argument("command", choices=["simulate", "send", "follow"])
    parser.add_argument("file", type=Path)
    args = parser.parse_args()
    if args.tls:
        channel = grpc.secure_channel(args.server, grpc.ssl_channel_credentials())
    else:
        channel = grpc.insecure_channel(args.server)
    try:
        if args.command == "simulate":
            simulate(channel, args.file)
        elif args.command == "send":
            send(channel, args.yard, args.file)
        else:
            retry(lambda: follow(channel, args.yard, args.file))
    except grpc.RpcError as error:
        sys.exit(f"{error.code().name}: {error.details()}")


if __name__ == "__main__":
    main()
