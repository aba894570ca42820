# A stand-in for the official NATS image where none can be pulled. `make nats-image` builds it from
# the version of the server that Hirka embeds.
FROM scratch
COPY --chown=65532:65532 empty /data
COPY nats-server /
USER 65532:65532
ENTRYPOINT ["/nats-server"]
