"""A network of namespaces with a delay between any two, for kernels that have no netem. It must run as root.

    network.py HOSTS MILLISECONDS PORT

Host n, from 1, has the address 10.0.0.n. A packet takes half the milliseconds, so they are what ping shows. Host 1 passes PORT on to
the same port of this machine's loopback. The script prints a path for nsenter for each host. A host's number on standard input
unplugs that host, and the end of the input takes the network down.
"""
import asyncio
import ctypes
import fcntl
import os
import socket
import struct
import subprocess
import sys
from contextlib import closing, suppress

CLONE_NEWNET = 0x40000000
TUNSETIFF, IFF_TUN_NO_PI = 0x400454CA, 0x1001
LAST_BYTE_OF_DESTINATION = 19
LIBC = ctypes.CDLL(None, use_errno=True)


def require(result: int) -> None:
    if result != 0:
        raise OSError(ctypes.get_errno(), "Network namespaces need root")


def open_namespace() -> int:
    return os.open("/proc/self/ns/net", os.O_RDONLY)


def enter_new_host(number: int) -> int:
    """Moves this process into a new namespace, and gives the other end of its cable."""
    require(LIBC.unshare(CLONE_NEWNET))
    cable = os.open("/dev/net/tun", os.O_RDWR | os.O_NONBLOCK)
    fcntl.ioctl(cable, TUNSETIFF, struct.pack("16sH22x", b"wire", IFF_TUN_NO_PI))
    for command in ("link set lo up", f"address add 10.0.0.{number}/24 dev wire", "link set wire txqueuelen 10000 up"):
        subprocess.run(["ip", *command.split()], check=True)
    return cable


async def copy(source: asyncio.StreamReader, target: asyncio.StreamWriter) -> None:
    with closing(target), suppress(OSError):
        while data := await source.read(1 << 16):
            target.write(data)
            await target.drain()


async def run(cables: dict[int, int], delay: float, listener: socket.socket, port: int) -> None:
    loop = asyncio.get_running_loop()

    def carry(cable: int) -> None:
        with suppress(BlockingIOError):
            while packet := os.read(cable, 1 << 16):
                if packet[0] >> 4 == 4 and (target := cables.get(packet[LAST_BYTE_OF_DESTINATION])):
                    loop.call_later(delay, os.write, target, packet)

    async def relay(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        writer.get_extra_info("socket").setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.gather(copy(reader, far_writer), copy(far_reader, writer))

    for cable in cables.values():
        loop.add_reader(cable, carry, cable)
    await asyncio.start_server(relay, sock=listener)
    while line := await asyncio.to_thread(sys.stdin.readline):
        loop.remove_reader(cables.pop(int(line)))


def main() -> None:
    hosts, milliseconds, port = (int(argument) for argument in sys.argv[1:])
    home, cables = open_namespace(), {}
    for number in range(1, hosts + 1):
        cables[number] = enter_new_host(number)
        if number == 1:
            listener = socket.create_server(("10.0.0.1", port))
        print(f"/proc/{os.getpid()}/fd/{open_namespace()}", flush=True)
    require(LIBC.setns(home, CLONE_NEWNET))
    asyncio.run(run(cables, milliseconds / 2000, listener, port))


if __name__ == "__main__":
    main()
