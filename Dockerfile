# Any image with Rust 1.95 or later, a C linker and a static C library.
ARG BUILDER=rust:1.95-slim-bookworm

FROM ${BUILDER} AS build
WORKDIR /build
# Naming a target keeps the flag away from procedural macros, which cannot be linked statically.
ENV RUSTFLAGS="-C target-feature=+crt-static" CARGO_BUILD_TARGET=host-tuple

# The dependencies alone, in a layer that outlives changes to the source.
COPY Cargo.toml Cargo.lock ./
RUN mkdir src && echo '/*! Placeholder */ fn main() {}' > src/main.rs && cargo build --release --locked

COPY openapi.yaml ./
COPY src src
# COPY keeps old timestamps, so cargo could take the placeholder for the current build.
RUN touch src/main.rs && cargo build --release --locked && cp target/*/release/menu-planner /

FROM scratch
COPY --from=build /menu-planner /menu-planner
COPY docs/notices /notices
USER 65532:65532
ENV MENU_HOST=::
EXPOSE 8080
HEALTHCHECK --interval=10s --timeout=5s CMD ["/menu-planner", "healthcheck"]
ENTRYPOINT ["/menu-planner"]
