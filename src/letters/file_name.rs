//! A customer's id as a file name that stays in its folder and means one file on every system.

const LONGEST: usize = 120;
const DEVICES: [&str; 6] = ["CON", "PRN", "AUX", "NUL", "COM", "LPT"];

/// What is not plainly safe is percent-encoded, so different ids differ at most in case.
pub fn file_name(id: &str) -> Result<String, String> {
    let stem = id.split('.').next().unwrap_or_default().to_ascii_uppercase();
    let is_device = DEVICES.contains(&stem.trim_end_matches(|c: char| c.is_ascii_digit()));
    let mut name = String::new();
    for (index, byte) in id.bytes().enumerate() {
        let is_safe = if index == 0 {
            byte.is_ascii_alphanumeric() && !is_device
        } else {
            byte.is_ascii_alphanumeric() || b"-_.".contains(&byte)
        };
        if is_safe { name.push(byte.into()) } else { name += &format!("%{byte:02X}") }
    }
    let is_scientific = id.split_once("E+").is_some_and(|(digits, power)| {
        power.parse::<u8>().is_ok() && digits.starts_with(|c: char| c.is_ascii_digit())
    });
    match name.len() {
        0 => Err("this is empty".into()),
        _ if is_scientific => {
            Err(format!("a spreadsheet has rounded this id to `{id}`; export the column as text"))
        }
        1..=LONGEST => Ok(name + ".pdf"),
        _ => Err("this id is too long for a file name".into()),
    }
}
