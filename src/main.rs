/// Typst makes many small allocations, and letters wait for them.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    preisblatt::run(std::env::args_os())
}
