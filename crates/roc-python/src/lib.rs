//! The compiled part of the Python module `roc`: it takes a request and returns an answer of `roc-pipeline`,
//! both as JSON.
//!
//! It is private to the package in `python/`, which turns the answers into objects.

#![cfg(feature = "python")]

mod answers;
mod request;
mod worker;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use request::Message;
use roc_pipeline::Failure;
use roc_pipeline::mpcore::Error;
use roc_pipeline::mpcore::rug::Integer;
use std::ffi::OsString;

pyo3::import_exception!(roc._errors, InputError);
pyo3::import_exception!(roc._errors, InternalError);
pyo3::import_exception!(roc._errors, LimitError);
pyo3::import_exception!(roc._errors, Undecided);

fn exception(failure: Failure) -> PyErr {
    let message = failure.to_string();
    match failure {
        Failure::Mathematics(Error::Limit(_)) => LimitError::new_err(message),
        Failure::Mathematics(Error::Parse(error)) if error.is_limit() => {
            LimitError::new_err(message)
        }
        _ if failure.is_undecided() => Undecided::new_err(message),
        _ if failure.is_bad_input() => InputError::new_err(message),
        _ => InternalError::new_err(message),
    }
}

/// The answer to a request. `files` are the names and contents of the files that it refers to.
#[pyfunction]
fn ask(py: Python<'_>, request: &str, files: Vec<(String, PyBackedBytes)>) -> PyResult<String> {
    let message: Message =
        serde_json::from_str(request).map_err(|error| InputError::new_err(error.to_string()))?;
    let outcome = worker::run(py, move |interrupt| answers::answer(&message, &files, interrupt))?;
    outcome.map_err(InternalError::new_err)?.map_err(exception)
}

/// Converts a decimal integer to hexadecimal, which Python reads at any length and in linear time.
#[pyfunction]
fn hexadecimal(py: Python<'_>, decimal: &str) -> PyResult<String> {
    let converted =
        py.detach(|| decimal.parse::<Integer>().map(|integer| integer.to_string_radix(16)));
    converted.map_err(|error| InternalError::new_err(error.to_string()))
}

/// Runs the `roc` command, and returns its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> PyResult<u8> {
    py.detach(|| worker::catching(|| roc_cli::run_arguments(arguments)))
        .map_err(InternalError::new_err)
}

#[pymodule]
fn _roc(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add("MAX_MATRIX_SIZE", notation::MAX_MATRIX_SIZE)?;
    module.add("MAX_MATRIX_BYTES", notation::MAX_MATRIX_BYTES)?;
    module.add_function(wrap_pyfunction!(ask, module)?)?;
    module.add_function(wrap_pyfunction!(hexadecimal, module)?)?;
    module.add_function(wrap_pyfunction!(command, module)?)
}
