# Hirka's image: one static binary, with no shell, run by a user that is not root.
# `make image` builds the binary and lays out this file's context.
FROM scratch
LABEL org.opencontainers.image.title=hirka org.opencontainers.image.licenses=Apache-2.0
COPY --chown=65532:65532 empty /data
COPY --chown=65532:65532 empty /tmp
COPY LICENSE hirka /
USER 65532:65532
EXPOSE 7400 7480
HEALTHCHECK --interval=10s --timeout=10s --start-period=1m CMD ["/hirka", "health"]
ENTRYPOINT ["/hirka"]
CMD ["--help"]
