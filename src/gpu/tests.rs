use std::sync::Arc;

use wgpu::BufferUsages;

use super::*;
use crate::shape::Mesh;

impl Gpu {
    /// SwiftShader is a second Vulkan driver, which shares no code with Mesa's.
    pub fn swiftshader_for_tests() -> Self {
        let choice =
            Choice { backend: Some(adapter::Backend::Vulkan), adapter: Some("SwiftShader".to_owned()) };
        Self::new(&choice).unwrap_or_else(|error| panic!("{error}"))
    }
}

#[test]
fn textures_of_odd_widths_come_back_without_padding() {
    for gpu in [Gpu::for_tests(), Gpu::gl_for_tests()] {
        let view = gpu.target("odd", [3, 2], wgpu::TextureFormat::Rgba8Unorm);
        gpu.write_texture(view.texture(), &[1_u32, 2, 3, 4, 5, 6]);
        assert_eq!(gpu.read_texture::<u32>(view.texture()).unwrap(), [1, 2, 3, 4, 5, 6]);
    }
}

#[test]
fn a_mesh_buffer_grows_without_moving_anything_and_reuses_the_places_of_dropped_meshes() {
    let gpu = Gpu::for_tests();
    let mut mesh_buffer = MeshBuffer::<u32>::new(&gpu, "mesh_buffer", BufferUsages::STORAGE, 4);
    let mesh = || Arc::new(Mesh::new(Vec::new()));
    let (first, second) = (mesh(), mesh());
    assert_eq!(mesh_buffer.place(&first, |_| vec![1, 2, 3]), 0..3);
    assert_eq!(mesh_buffer.place(&second, |_| vec![4, 5]), 3..5);
    assert_eq!(mesh_buffer.place(&first, |_| unreachable!()), 0..3);

    let grown = mesh_buffer.buffer().clone();
    for _ in 0..20 {
        assert_eq!(mesh_buffer.place(&mesh(), |_| vec![6, 7, 8]), 5..8);
    }
    assert_eq!(mesh_buffer.buffer(), &grown);
    assert_eq!(gpu.read_buffer::<u32>(&grown).unwrap(), [1, 2, 3, 4, 5, 6, 7, 8]);
}

#[test]
fn reading_from_a_lost_device_is_an_error() {
    let gpu = Gpu::must_open(None);
    let buffer = gpu.buffer_with("lost", BufferUsages::STORAGE, &[1_u32]);
    gpu.device.destroy();
    assert!(gpu.wait().is_err() && gpu.is_lost());
    assert!(matches!(gpu.read_buffer::<u32>(&buffer), Err(Error::Lost(_))));
}

#[test]
fn an_unknown_adapter_is_refused_with_the_names_of_the_real_ones() {
    let choice = Choice { backend: None, adapter: Some("abacus".to_owned()) };
    let message = Gpu::new(&choice).err().unwrap().to_string();
    assert!(message.contains("abacus") && message.contains(&Gpu::for_tests().name()), "{message}");
}

#[test]
fn the_timer_sums_passes_by_name_and_only_while_it_is_on() {
    let gpu = Gpu::must_open(None);
    let timed_names = |names: &[&'static str]| {
        let mut encoder = gpu.encoder("timed");
        names.iter().for_each(|name| drop(gpu.compute_pass(&mut encoder, name)));
        gpu.submit(encoder);
        gpu.pass_times().unwrap().iter().map(|time| time.name).collect::<Vec<_>>()
    };
    assert!(timed_names(&["early"]).is_empty());
    gpu.time_passes(true);
    assert_eq!(timed_names(&["one", "two", "one"]), ["one", "two"]);
    assert_eq!(timed_names(&["three"]), ["three"]);
}
