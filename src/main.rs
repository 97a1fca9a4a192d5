use mimalloc::MiMalloc;
use preisblatt::Metered;

/// Typst makes many small allocations, and letters wait for them.
#[global_allocator]
static ALLOCATOR: Metered<MiMalloc> = Metered(MiMalloc);

fn main() -> std::process::ExitCode {
    preisblatt::main()
}
