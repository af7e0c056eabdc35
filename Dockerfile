ARG BUILDER=rust:1.95-slim
# The binary is static, so this is needed only for the health check's wget.
ARG RUNTIME=busybox:stable

FROM ${BUILDER} AS build
WORKDIR /src
COPY . .
# Naming the target keeps the flags away from build scripts and macros, which cannot be static.
RUN RUSTFLAGS="-C target-feature=+crt-static -C strip=symbols" cargo build --release --locked --target host-tuple \
    && mv target/*/release/isostat /isostat \
    && rm -r target

FROM ${RUNTIME}
COPY --from=build /isostat /usr/local/bin/isostat
USER 65532:65532
EXPOSE 7461
HEALTHCHECK --interval=10s --timeout=3s CMD ["wget", "-q", "-Y", "off", "-O", "/dev/null", "http://127.0.0.1:7461/healthz"]
ENTRYPOINT ["isostat"]
# This needs ISOSTAT_TOKEN, ISOSTAT_TOKEN_FILE or ISOSTAT_NO_AUTH, and says so.
CMD ["serve", "--http", "0.0.0.0:7461", "--log-format", "json"]
