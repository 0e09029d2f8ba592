//! The Prometheus metrics. Every label comes from a fixed set.

use std::time::Duration;

use axum::http::StatusCode;
use prometheus::core::Collector;
use prometheus::{
    HistogramVec, IntCounter, IntCounterVec, IntGauge, IntGaugeVec, Registry, TextEncoder,
    histogram_opts, opts,
};

use crate::http::admission::{Buffers, Lanes};

const SECONDS: [f64; 12] = [1e-4, 2.5e-4, 5e-4, 1e-3, 2.5e-3, 0.01, 0.025, 0.1, 0.25, 1., 5., 15.];

pub(crate) struct Metrics {
    registry: Registry,
    requests: IntCounterVec,
    latency: HistogramVec,
    pub(crate) solves: SolveCounters,
    in_progress: IntGaugeVec,
    queued: IntGaugeVec,
    buffered: IntGauge,
    pub(crate) cut_off: IntCounter,
    pub(crate) dropped_lines: IntCounter,
}

/// Problems by how their solve ended. Each case of a judge request is one.
pub(crate) struct SolveCounters {
    pub(crate) optimal: IntCounter,
    pub(crate) near_enough: IntCounter,
    pub(crate) infeasible: IntCounter,
    pub(crate) limit_exceeded: IntCounter,
    pub(crate) cancelled: IntCounter,
    pub(crate) overloaded: IntCounter,
}

impl Metrics {
    pub(crate) fn new() -> Self {
        let registry = Registry::new();
        let counter =
            |name, help, labels| add(&registry, IntCounterVec::new(opts!(name, help), labels));
        let by_lane = |name, help| add(&registry, IntGaugeVec::new(opts!(name, help), &["lane"]));
        let latency = histogram_opts!(
            "menu_request_duration_seconds",
            "Time from a request's headers to its answer.",
            SECONDS.into()
        );
        let solves =
            counter("menu_solves_total", "Problems by how their solve ended.", &["outcome"][..]);
        let outcome = |name| solves.with_label_values(&[name]);
        let plain = |name, help| add(&registry, IntCounter::new(name, help));
        Self {
            cut_off: plain(
                "menu_answers_cut_off_total",
                "Answers that were not sent to their end.",
            ),
            dropped_lines: plain(
                "menu_log_lines_dropped_total",
                "Lines that could not be written.",
            ),
            requests: counter("menu_requests_total", "Requests answered.", &["route", "status"]),
            latency: add(&registry, HistogramVec::new(latency, &["route"])),
            solves: SolveCounters {
                optimal: outcome("optimal"),
                near_enough: outcome("near_enough"),
                infeasible: outcome("infeasible"),
                limit_exceeded: outcome("limit_exceeded"),
                cancelled: outcome("cancelled"),
                overloaded: outcome("overloaded"),
            },
            in_progress: by_lane("menu_solves_in_progress", "Requests that are being solved."),
            queued: by_lane("menu_solves_queued", "Requests that wait for a worker."),
            buffered: add(
                &registry,
                IntGauge::new("menu_buffered_bytes", "Bodies held in memory."),
            ),
            registry,
        }
    }

    pub(crate) fn count_request(&self, route: &str, status: StatusCode, elapsed: Duration) {
        self.requests.with_label_values(&[route, status.as_str()]).inc();
        self.latency.with_label_values(&[route]).observe(elapsed.as_secs_f64());
    }

    /// The gauges are read from their sources here, so they cannot drift.
    pub(crate) fn render(&self, lanes: &Lanes, buffers: &Buffers) -> String {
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
