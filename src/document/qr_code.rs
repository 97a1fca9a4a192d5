//! The QR code that leads from a letter to the price sheet on the web.

use qrcodegen::{QrCode as Modules, QrCodeEcc};
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub struct QrCode {
    pub address: String,
    /// Black on nothing, and without the free margin that a scanner needs.
    pub svg: String,
}

impl QrCode {
    /// `None` for an address that is too long for any code.
    pub fn new(address: &str) -> Option<Self> {
        let modules = Modules::encode_text(address, QrCodeEcc::Medium).ok()?;
        let size = modules.size();
        let mut path = String::new();
        for y in 0..size {
            let row: Vec<bool> = (0..size).map(|x| modules.get_module(x, y)).collect();
            let mut x = 0;
            for run in row.chunk_by(|a, b| a == b) {
                if run[0] {
                    path += &format!("M{x} {y}h{0}v1h-{0}z", run.len());
                }
                x += run.len();
            }
        }
        let svg = format!(
            "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 {size} {size}'><path d='{path}'/></svg>"
        );
        Some(Self { address: address.to_owned(), svg })
    }
}
