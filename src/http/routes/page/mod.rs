//! `GET /`: the front page, which shows a menu as a calendar, or as a grid of days by courses.
//!
//! Every link is relative, so it works under any path prefix that a gateway strips.

use axum::Router;
use axum::http::header::{CACHE_CONTROL, CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::routing::get;

/// No inline script or style, and nothing from or to another host.
const POLICY: &str = "default-src 'self'; img-src data:; base-uri 'none'; form-action 'none'";

const SCRIPT: &str = "text/javascript; charset=utf-8";
const FILES: [(&str, &str, &str); 11] = [
    ("/", "text/html; charset=utf-8", include_str!("index.html")),
    ("/page/style.css", "text/css; charset=utf-8", include_str!("style.css")),
    ("/page/main.js", SCRIPT, include_str!("main.js")),
    ("/page/request.js", SCRIPT, include_str!("request.js")),
    ("/page/holds.js", SCRIPT, include_str!("holds.js")),
    ("/page/service.js", SCRIPT, include_str!("service.js")),
    ("/page/plan.js", SCRIPT, include_str!("plan.js")),
    ("/page/view.js", SCRIPT, include_str!("view.js")),
    ("/page/drafts.js", SCRIPT, include_str!("drafts.js")),
    ("/page/table.js", SCRIPT, include_str!("table.js")),
    ("/page/examples.js", SCRIPT, include_str!("examples.js")),
];

pub(super) fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    FILES.into_iter().fold(Router::new(), |router, (path, media_type, text)| {
        // Asked for anew on each visit, so that an upgrade shows at once.
        let headers = [
            (CONTENT_TYPE, media_type),
            (CONTENT_SECURITY_POLICY, POLICY),
            (CACHE_CONTROL, "no-cache"),
        ];
        router.route(path, get((headers, text)))
    })
}
