//! The HTTP service. [`server`] gives [`connections`] the [`routes`], whose work the [`app`] runs
//! under [`admission`], and [`observation`] reports on it all.

mod admission;
mod app;
mod connections;
mod error;
mod observation;
mod routes;
mod server;
mod upload;

pub(crate) use server::serve;
