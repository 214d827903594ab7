"""Prices two orders, with price.gg as a library.

    ginger build price.gg --emit library && python3 host.py
"""
import ctypes
import json

library = ctypes.CDLL("./libprice.so")
library.price_run.argtypes = [
    ctypes.c_char_p,
    ctypes.c_size_t,
    ctypes.POINTER(ctypes.c_void_p),
    ctypes.POINTER(ctypes.c_size_t),
]
library.price_free.argtypes = [ctypes.c_void_p]
library.price_free.restype = None


def price(order):
    given = json.dumps(order).encode()
    output, size = ctypes.c_void_p(), ctypes.c_size_t()
    status = library.price_run(given, len(given), ctypes.byref(output), ctypes.byref(size))
    text = ctypes.string_at(output, size.value).decode()
    library.price_free(output)
    if status != 0:
        raise ValueError(text)
    return json.loads(text)


print(price({"price": 450, "quantity": 12}))
try:
    price({"price": 450, "quantity": 0})
except ValueError as error:
    print(str(error).splitlines()[0])
