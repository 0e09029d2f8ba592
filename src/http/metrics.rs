//! The Prometheus metrics. Every label comes from a fixed set.

use std::time::Duration;

use axum::http::StatusCode;
use prometheus::core::Collector;
use prometheus::{
    HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Registry, TextEncoder,
    histogram_opts, opts,
};

use super::{Buffers, Lanes};

const SECONDS: [f64; 12] = [1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 0.01, 0.025, 0.1, 0.25, 1., 5., 15.];

pub(super) struct Metrics {
    registry: Registry,
    requests: IntCounterVec,
    latency: HistogramVec,
    solves: IntCounterVec,
    in_progress: IntGaugeVec,
    queued: IntGaugeVec,
    buffered: IntGauge,
}

/// Problems by how their solve ended. Each case of a judge request is one.
pub(super) struct SolveCounters {
    pub(super) optimal: IntCounter,
    pub(super) infeasible: IntCounter,
    pub(super) limit_exceeded: IntCounter,
    pub(super) cancelled: IntCounter,
    pub(super) overloaded: IntCounter,
}

impl Metrics {
    pub(super) fn new() -> Self {
        let registry = Registry::new();
        let counter =
            |name, help, labels| add(&registry, IntCounterVec::new(opts!(name, help), labels));
        let by_lane = |name, help| add(&registry, IntGaugeVec::new(opts!(name, help), &["lane"]));
        let latency = histogram_opts!(
            "menu_request_duration_seconds",
            "Time from a request's headers to its answer.",
            SECONDS.into()
        );
        Self {
            requests: counter("menu_requests_total", "Requests answered.", &["route", "status"]),
            latency: add(&registry, HistogramVec::new(latency, &["route"])),
            solves: counter(
                "menu_solves_total",
                "Problems by how their solve ended.",
                &["outcome"],
            ),
            in_progress: by_lane("menu_solves_in_progress", "Requests that are being solved."),
            queued: by_lane("menu_solves_queued", "Requests that wait for a worker."),
            buffered: add(
                &registry,
                IntGauge::new("menu_buffered_bytes", "Bodies held in memory."),
            ),
            registry,
        }
    }

    pub(super) fn solves(&self) -> SolveCounters {
        let outcome = |name| self.solves.with_label_values(&[name]);
        SolveCounters {
            optimal: outcome("optimal"),
            infeasible: outcome("infeasible"),
            limit_exceeded: outcome("limit_exceeded"),
            cancelled: outcome("cancelled"),
            overloaded: outcome("overloaded"),
        }
    }

    pub(super) fn count_request(&self, route: &str, status: StatusCode, elapsed: Duration) {
        self.requests.with_label_values(&[route, status.as_str()]).inc();
        self.latency.with_label_values(&[route]).observe(elapsed.as_secs_f64());
    }

    /// The gauges are read from their sources here, so they cannot drift.
    pub(super) fn render(&self, lanes: &Lanes, buffers: &Buffers) -> String {
        for lane in lanes.iter() {
            self.in_progress.with_label_values(&[lane.name]).set(lane.in_progress() as i64);
            self.queued.with_label_values(&[lane.name]).set(lane.queued() as i64);
        }
        self.buffered.set(buffers.used() as i64);
        TextEncoder.encode_to_string(&self.registry.gather()).expect("the metrics are well formed")
    }
}

fn add<M: Collector + Clone + 'static>(registry: &Registry, metric: prometheus::Result<M>) -> M {
    let metric = metric.expect("the name and labels are valid");
    registry.register(Box::new(metric.clone())).expect("the name is unique");
    metric
}
