//! `GET /openapi.yaml`, and `GET /docs` with Swagger UI from inside the binary.
//!
//! Every link is relative, so the page works under any path prefix that a gateway strips.

use axum::Router;
use axum::http::header::{CONTENT_SECURITY_POLICY, CONTENT_TYPE};
use axum::response::{Html, Redirect};
use axum::routing::{get, get_service};
use swagger_ui_dist::{ApiDefinition, OpenApiSource};

const OPENAPI: &str = include_str!("../../../openapi.yaml");

/// Scripts come from this server only, and the page can call no other.
const POLICY: &str = "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'";

const PAGE: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>menu-planner</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="docs/swagger-ui.css">
<div id="reference"></div>
<script src="docs/swagger-ui-bundle.js"></script>
<script src="docs/start.js"></script>
</html>
"#;

const START: &str = r##"SwaggerUIBundle({
  url: new URL("openapi.yaml", location.href).href,
  dom_id: "#reference",
  tryItOutEnabled: true,
  validatorUrl: null,
});
"##;

pub(super) fn router<S: Clone + Send + Sync + 'static>() -> Router<S> {
    // The crate's own page has absolute links, so only its assets are routed.
    let assets = get_service(swagger_ui_dist::generate_routes(ApiDefinition {
        uri_prefix: "/docs",
        api_definition: OpenApiSource::Uri("openapi.yaml"),
        title: None,
    }));
    Router::new()
        .route("/openapi.yaml", get(([(CONTENT_TYPE, "application/yaml")], OPENAPI)))
        .route("/docs", get(([(CONTENT_SECURITY_POLICY, POLICY)], Html(PAGE))))
        .route("/docs/", get(Redirect::temporary("../docs")))
        .route("/docs/start.js", get(([(CONTENT_TYPE, "text/javascript")], START)))
        .route("/docs/swagger-ui.css", assets.clone())
        .route("/docs/swagger-ui-bundle.js", assets)
}
