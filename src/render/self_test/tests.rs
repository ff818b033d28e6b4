use super::*;

fn failures(gpu: &Gpu) -> Vec<Check> {
    let checks = self_test(gpu);
    assert_eq!(checks.len(), hits::ALL.len() + 2 + Effect::all().len(), "{checks:?}");
    checks.into_iter().filter(|check| check.outcome.is_err()).collect()
}

#[test]
fn every_check_passes_on_both_backends() {
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        let failures = failures(&gpu);
        assert!(failures.is_empty(), "on {}: {failures:#?}", gpu.name());
    }
}

#[test]
#[ignore = "needs VK_ICD_FILENAMES to name SwiftShader's driver"]
fn every_check_passes_on_swiftshader() {
    let failures = failures(&Gpu::swiftshader_for_tests());
    assert!(failures.is_empty(), "{failures:#?}");
}

#[test]
fn each_effects_check_fails_without_the_effect() {
    let mut studio = Studio::open(Gpu::for_tests(), &only(Quality::Low, &[])).unwrap();
    for &effect in Effect::all() {
        let error = effects::probe(&mut studio, effect).expect_err(effect.label()).to_string();
        assert!(error.contains("found") && error.contains("expected"), "{error}");
    }
}

#[test]
fn a_rejected_shader_fails_its_own_checks_and_no_others() {
    let gpu = Gpu::must_open(None);
    gpu.break_pipelines(&["render/bloom"]);
    assert_eq!(failures(&gpu).iter().map(|check| check.name).collect::<Vec<_>>(), ["Shaders", "Bloom"]);
}

#[test]
fn a_lost_device_fails_the_checks_without_a_panic() {
    let gpu = Gpu::must_open(None);
    gpu.device.destroy();
    gpu.wait().unwrap_err();
    assert!(self_test(&gpu).iter().all(|check| check.outcome.is_err()));
}
