#!/bin/sh
# Generates the modules that client.py imports, with their types, into this folder. On Debian it needs
#   apt-get install protobuf-compiler protobuf-compiler-grpc mypy-protobuf python3-grpcio python3-protobuf
set -eu
cd "$(dirname "$0")"
hirka api export api
# Python's protobuf package brings google/protobuf itself.
find api/hirka api/buf api/google/api -name '*.proto' -exec protoc --proto_path api \
  --plugin "protoc-gen-grpc_python=$(command -v grpc_python_plugin)" \
  --python_out . --grpc_python_out . --mypy_out quiet:. --mypy_grpc_out quiet:. {} +
