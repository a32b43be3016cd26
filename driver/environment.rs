//! Reads settings from environment variables.

use anyhow::{Context, Result};
use std::env;

/// A variable that is unset or empty has its default.
pub fn number(name: &str, default: u64) -> Result<u64> {
    let Some(text) = env::var_os(name).filter(|text| !text.is_empty()) else {
        return Ok(default);
    };
    let number = text.to_str().and_then(|text| text.parse().ok());
    number.with_context(|| format!("`{name}` must be a whole number, and is `{}`", text.display()))
}
