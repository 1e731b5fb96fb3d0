"""Usage: read.py RPC_URL NAME UNKNOWN_NAME ADDRESS"""

import ipaddress
import json
import sys

from web3 import Web3
from web3.utils.ccip_url_validation import BLOCKED_IP_NETWORKS

url, name, unknown, address = sys.argv[1:]

# web3.py asks only public HTTPS gateways, and the test's own is on this machine.
BLOCKED_IP_NETWORKS.remove(ipaddress.ip_network("127.0.0.0/8"))
provider = Web3.HTTPProvider(url)
provider.ccip_read_allow_http = True

ens = Web3(provider).ens
found = {
    "address": ens.address(name),
    "url": ens.get_text(name, "url"),
    "unknown": ens.address(unknown),
    "name": ens.name(address),
}
print(json.dumps(found))
