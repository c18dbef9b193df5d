"""The options that choose where many designs are worked out."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING

from kayak_mdo.cli.arguments.common import assignments
from kayak_mdo.cli.arguments.idle import say_unused
from kayak_mdo.core.drag import PANEL

if TYPE_CHECKING:
    from kayak_mdo.study.parallel.executor import Executor


def add_workers(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--workers", type=int, metavar="N", help="share the work among N local processes")
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="use your own Dask cluster, as in tcp://HOST:8786"
    )


@contextmanager
def open_executor(arguments: argparse.Namespace) -> Iterator[Executor]:
    """This process, unless `--workers` or `--scheduler` asks for a cluster."""
    if arguments.workers is None and arguments.scheduler is None:
        from kayak_mdo.study.parallel.executor import Executor

        yield Executor()
        return
    from kayak_mdo.study.parallel.cluster import local_cluster, remote_cluster

    def notify(sentence: str) -> None:
        print(sentence, file=sys.stderr, flush=True)

    with (
        local_cluster(arguments.workers, notify)
        if arguments.scheduler is None
        else remote_cluster(arguments.scheduler, notify)
    ) as executor:
        yield executor


def towing_executor(
    arguments: argparse.Namespace, has_hulls: bool = True
) -> AbstractContextManager[Executor]:
    """For a command that has nothing to share out but the panel method's tows of hull files."""
    if has_hulls and assignments(arguments.set).get("drag") == PANEL:
        return open_executor(arguments)
    for option in ("workers", "scheduler"):
        if getattr(arguments, option) is not None:
            say_unused(f"--{option}", "only a hull file's tows by --drag panel are shared out")
    return open_executor(argparse.Namespace(workers=None, scheduler=None))
