//! `huffkit._native`: what the Python package calls.

mod buffer;
mod errors;
mod files;
mod scripts;
mod whole;
mod work;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::files::{Reader, Writer};
    #[pymodule_export]
    use crate::scripts::{check, run};
    #[pymodule_export]
    use crate::whole::{compress_into, decompress, room_for};
}
