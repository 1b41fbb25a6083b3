//! The build script. It gives the Windows programs their icon, version information and manifest.

fn main() {
    println!("cargo::rerun-if-changed=assets/icon.ico");
    println!("cargo::rerun-if-changed=installer/windows/campo.manifest");
    if std::env::var("CARGO_CFG_TARGET_OS").as_deref() != Ok("windows") {
        return;
    }
    let compiled = winresource::WindowsResource::new()
        .set_icon("assets/icon.ico")
        .set_manifest_file("installer/windows/campo.manifest")
        .set("ProductName", "Campo")
        .set("FileDescription", "Campo")
        .compile();
    // The programs work without, so a missing resource compiler need not stop `cargo install`.
    if let Err(error) = compiled {
        println!("cargo::warning=the programs will have no icon or version information: {error}");
    }
}
