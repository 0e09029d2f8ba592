//! End-to-end tests of the real binary over loopback. Every answer that any of them receives is
//! held against `openapi.yaml`.
#![allow(clippy::unwrap_used, reason = "helpers fail a test as its own assertions do")]

mod admission;
mod answers;
mod checks;
mod client;
mod commands;
mod connections;
mod cors;
mod defaults;
mod examples;
mod observability;
mod openapi;
mod pointers;
mod schema;
mod server;
#[cfg(unix)]
mod shutdown;
mod solve_command;
mod standards;
#[path = "../support/mod.rs"]
mod support;
mod surprises;
mod uploads;
