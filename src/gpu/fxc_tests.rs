//! Tests of the build script's rule against what FXC cannot compile.

#[path = "../../build/shaders/fxc_rules.rs"]
mod fxc_rules;

use wgpu::naga;

fn check(statement: &str) -> Result<(), String> {
    let wgsl = format!(
        "@group(0) @binding(0) var<storage, read_write> stored: vec3f;
        fn shade(i: u32) {{ var v: vec3f; var m: mat3x3f; var a: array<vec3f, 3>; {statement} }}"
    );
    fxc_rules::check(&naga::front::wgsl::parse_str(&wgsl).unwrap(), &wgsl)
}

#[test]
fn assigning_to_a_component_chosen_at_run_time_is_refused() {
    for statement in [
        "v[i] = 1.0;",
        "m[i] = v;",
        "m[i].x = 1.0;",
        "m[0][i] = 1.0;",
        "loop { if i > 0u { a[0][i] += 1.0; } break; }",
    ] {
        let message = check(statement).expect_err(statement);
        assert!(
            message.contains("X3500") && message.contains("[i]") && message.contains("`shade`"),
            "{message}"
        );
    }
}

#[test]
fn arrays_buffers_fixed_components_and_reads_are_allowed() {
    for statement in ["a[i] = v;", "a[i].x = 1.0;", "stored[i] = 1.0;", "v[1] = 1.0;", "v.x = v[i];"] {
        assert_eq!(check(statement), Ok(()), "{statement}");
    }
}
