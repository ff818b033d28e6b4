//! Validates a linked shader and translates each entry point as wgpu would for Direct3D 12, Metal and OpenGL, so
//! that a shader which only another system's backend rejects fails the build everywhere.

use std::fs;
use std::path::Path;

use naga::back::pipeline_constants::process_overrides;
use naga::back::{glsl, hlsl, msl};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{EntryPoint, Module, ShaderStage};

use super::fxc_rules;
use crate::Result;

/// Leaves the HLSL in `folder` for `scripts/check-fxc`, as files named `SWITCHES.ENTRY.PROFILE.hlsl`.
pub fn to_every_language(wgsl: &str, wgsl_path: &Path, folder: &Path) -> Result<()> {
    let shown = wgsl_path.to_string_lossy();
    let module =
        naga::front::wgsl::parse_str(wgsl).map_err(|error| error.emit_to_string_with_path(wgsl, &shown))?;
    // Despite its name this capability is only core WGSL's `pack2x16float` and its kin.
    let info = Validator::new(
        ValidationFlags::all(),
        Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32,
    )
    .validate(&module)
    .map_err(|error| error.emit_to_string_with_path(wgsl, &shown))?;
    fxc_rules::check(&module, wgsl)?;
    module.entry_points.iter().try_for_each(|entry| {
        translate(&module, &info, entry, folder)
            .map_err(|error| format!("`{}` cannot be translated: {error}", entry.name).into())
    })
}

fn translate(module: &Module, info: &ModuleInfo, entry: &EntryPoint, folder: &Path) -> Result<()> {
    let specialise = |on: bool| {
        let names = module.overrides.iter().filter_map(|(_, switch)| switch.name.clone());
        let values = names.map(|name| (name, f64::from(on))).collect();
        process_overrides(module, info, Some((entry.stage, &entry.name)), &values)
            .map_err(|error| error.to_string())
    };
    let (on, on_info) = specialise(true)?;
    to_msl(&on, &on_info).map_err(|error| format!("to MSL: {error}"))?;
    to_glsl(&on, &on_info, entry).map_err(|error| format!("to GLSL: {error}"))?;
    let (file, text) = to_hlsl(&on, &on_info, entry.stage).map_err(|error| format!("to HLSL: {error}"))?;
    fs::write(folder.join(format!("on.{file}")), &text)?;

    // FXC sees only the branches that are switched on, so it is also given the shader with every switch off.
    if !module.overrides.is_empty() {
        let (off, off_info) = specialise(false)?;
        let (file, off_text) =
            to_hlsl(&off, &off_info, entry.stage).map_err(|error| format!("to HLSL: {error}"))?;
        if off_text != text {
            fs::write(folder.join(format!("off.{file}")), off_text)?;
        }
    }
    Ok(())
}

/// Returns the end of the file's name, and its text. Shader model 5.1 is what wgpu asks of FXC.
fn to_hlsl(module: &Module, info: &ModuleInfo, stage: ShaderStage) -> Result<(String, String)> {
    // The game's compute pipelines are built without zero-filling too.
    let options = hlsl::Options { zero_initialize_workgroup_memory: false, ..Default::default() };
    let mut text = String::new();
    let written = hlsl::Writer::new(&mut text, &options, &Default::default()).write(module, info, None)?;
    let entry = written.entry_point_names.into_iter().next().ok_or("no entry point was written")??;
    let profile = match stage {
        ShaderStage::Vertex => "vs",
        ShaderStage::Fragment => "ps",
        _ => "cs",
    };
    Ok((format!("{entry}.{profile}_5_1.hlsl"), text))
}

/// Metal 2.1, from macOS 10.14, is the first with `@invariant`.
fn to_msl(module: &Module, info: &ModuleInfo) -> Result<()> {
    let options = msl::Options { lang_version: (2, 1), ..Default::default() };
    let (_, written) = msl::write_string(module, info, &options, &Default::default())?;
    Ok(written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

/// OpenGL 4.3 is the first with compute shaders.
fn to_glsl(module: &Module, info: &ModuleInfo, entry: &EntryPoint) -> Result<()> {
    let options = glsl::Options { version: glsl::Version::Desktop(430), ..Default::default() };
    let pipeline =
        glsl::PipelineOptions { shader_stage: entry.stage, entry_point: entry.name.clone(), multiview: None };
    glsl::Writer::new(String::new(), module, info, &options, &pipeline, Default::default())?.write()?;
    Ok(())
}
