"""A one-node Slurm on loopback, in a network namespace of its own."""
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

SETTINGS = """\
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket={home}/munge/sock
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/ctld.pid
SlurmdPidFile={home}/d.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=4000
PartitionName=debug Nodes=localhost Default=YES MaxTime=INFINITE State=UP
"""


def call(*words: object) -> str:
    done = subprocess.run(list(map(str, words)), capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, f"{words}\n{done.stdout}{done.stderr}"
    return done.stdout.strip()


def wait_until(what: str, condition: Callable[[], object], seconds: float = 300) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, f"Gave up waiting until {what}."
        time.sleep(0.1)


def enter_own_network() -> None:
    """Starts this script again, as root, where loopback is the only interface."""
    if sys.argv[-1] != "--inside":
        sudo = [] if os.geteuid() == 0 else ["sudo", "--preserve-env"]
        command = [*sudo, "unshare", "--net", sys.executable, *sys.argv, "--inside"]
        os.execvp(command[0], command)
    call("ip", "link", "set", "lo", "up")
    call("ip", "addr", "add", "127.0.0.2/8", "dev", "lo")  # getaddrinfo fails without an alias


@contextmanager
def daemon(log: Path, *words: str) -> Iterator[None]:
    with log.open("w") as output, subprocess.Popen(words, stdout=output, stderr=output) as process:
        try:
            yield
        except BaseException:
            print(f"-- {log.name}", *log.read_text().splitlines()[-15:], sep="\n")
            raise
        finally:
            process.terminate()
            try:
                process.wait(30)
            except subprocess.TimeoutExpired:
                process.kill()


def cancel_jobs() -> None:
    if jobs := call("squeue", "--noheader", "--format=%F").split():
        call("scancel", *set(jobs))
        wait_until("the cancelled jobs end", lambda: not call("squeue", "--noheader"), 60)


@contextmanager
def cluster() -> Iterator[None]:
    with ExitStack() as stack:
        # munged wants a socket that everyone can reach, which one in the private scratch folder is not.
        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        home.chmod(0o755)
        for name in "state", "spool", "munge":
            (home / name).mkdir(0o755)
        (home / "slurm.conf").write_text(SETTINGS.format(home=home))
        os.environ["SLURM_CONF"] = str(home / "slurm.conf")

        munge = home / "munge"
        call("mungekey", "--create", "--keyfile", munge / "key")
        files = [f"--key-file={munge}/key", f"--socket={munge}/sock", f"--pid-file={munge}/pid", f"--seed-file={munge}/seed"]
        stack.enter_context(daemon(home / "munged.log", "munged", "--foreground", *files))
        wait_until("munged listens", (munge / "sock").exists, 60)
        stack.enter_context(daemon(home / "slurmctld.log", "slurmctld", "-D"))
        stack.enter_context(daemon(home / "slurmd.log", "slurmd", "-D", "-N", "localhost"))
        wait_until("the node is idle", lambda: call("sinfo", "--noheader", "--format=%t") == "idle", 60)
        stack.callback(cancel_jobs)
        yield
