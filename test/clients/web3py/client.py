"""Usage: client.py RPC_URL KEY NAME ADDRESS VALUE"""

import json
import sys

from web3 import Web3
from web3.middleware import SignAndSendRawMiddlewareBuilder

url, key, name, address, value = sys.argv[1:]
w3 = Web3(Web3.HTTPProvider(url))
w3.middleware_onion.inject(SignAndSendRawMiddlewareBuilder.build(key), layer=0)

found = {"address": w3.ens.address(name), "url": w3.ens.get_text(name, "url"), "name": w3.ens.name(address)}
w3.eth.wait_for_transaction_receipt(w3.ens.set_text(name, "notice", value, {"from": address}))
print(json.dumps(found))
