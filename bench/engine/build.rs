fn main() {
    println!("cargo::rerun-if-changed=src/icu4c.c");
    cc::Build::new().file("src/icu4c.c").compile("icu4c_shim");
    println!("cargo::rustc-link-lib=icui18n");
    println!("cargo::rustc-link-lib=icuuc");
}
