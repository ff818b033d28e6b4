//! Tests of the real shader: each subdivides a small mesh and reads the triangles back.

use std::collections::HashMap;
use std::f32::consts::TAU;
use std::sync::LazyLock;

use glam::{Affine3A, Vec2, Vec3, Vec4};

use super::*;
use crate::gpu::{attachment, depth_attachment};
use crate::render::Quality;
use crate::render::constants::{EDGE_CRACKING, EDGE_SMOOTH};
use crate::render::frame::Frame;
use crate::render::phase::{DEPTH, HDR};
use crate::scene::Camera;
use crate::scene::living::{Curve, Edge, Patches, Relief, SkinDef};
use crate::shape::{Mesh, Paint, Polyhedron, Triangle};

static TESSELLATOR: LazyLock<Tessellator> = LazyLock::new(|| {
    let gpu = Gpu::for_tests();
    Tessellator::new(&gpu, &HeightMaps::new(&gpu, Quality::High))
});

type Triangles = Vec<[Vec3; 3]>;

fn subdivide(patches: &Patches, poses: &[Affine3A], detail: Detail) -> Subdivision {
    let gpu = &TESSELLATOR.gpu;
    let mesh = ControlMesh::new(gpu, patches);
    let placements: Vec<_> = poses.iter().map(|&pose| Placement::new(pose, pose, 0.0)).collect();
    let mut buffers = TESSELLATOR.create_buffers(&mesh, poses.len() as u32, detail.highest_level());
    TESSELLATOR.prepare(&mut buffers, &mesh, &placements, detail);
    let mut encoder = gpu.encoder("test");
    TESSELLATOR.run(&mut gpu.compute_pass(&mut encoder, "test"), &buffers);
    gpu.submit(encoder);
    buffers
}

fn index_count(buffers: &Subdivision) -> usize {
    TESSELLATOR.gpu.read_buffer::<Indirect>(&buffers.indirect).unwrap()[0].draw[0] as usize
}

fn vertices(buffers: &Subdivision) -> Vec<SkinVertex> {
    TESSELLATOR.gpu.read_buffer(&buffers.vertices).unwrap()
}

/// Returns the subdivided triangles, less the degenerate ones.
fn triangles(patches: &Patches, detail: Detail) -> Triangles {
    triangles_in(&subdivide(patches, &[Affine3A::IDENTITY], detail), usize::MAX)
}

fn triangles_in(buffers: &Subdivision, most: usize) -> Triangles {
    let count = most.min(index_count(buffers) / 3);
    let (vertices, indices) =
        (vertices(buffers), TESSELLATOR.gpu.read_range::<[u32; 3]>(&buffers.indices, 0..count).unwrap());
    let all = indices.into_iter().map(|triangle| triangle.map(|index| vertices[index as usize].position));
    all.filter(|[a, b, c]| a != b && b != c && c != a).collect()
}

fn view_from(eye: Vec3, segments: f32) -> View {
    let camera = Camera { eye, target: Vec3::ZERO, up: Vec3::Y, fov: 40.0 };
    View {
        view_projection: camera.projection(1.5) * camera.view(),
        eye,
        segments,
        highest_level: 4,
        culls: false,
    }
}

fn patches(triangles: Triangles, skin: SkinDef) -> Patches {
    let triangle = |corners @ [a, b, c]: [Vec3; 3]| Triangle {
        corners,
        normal: (b - a).cross(c - a).normalize(),
        paint: Paint::Base,
        edges: Default::default(),
    };
    Patches::new(&Mesh::new(triangles.into_iter().map(triangle).collect()), &skin)
}

/// An octahedron with each face in four, on the unit sphere.
fn globe(skin: SkinDef) -> Patches {
    let quarters = |bits: i32| {
        let signs = Vec3::from([1, 2, 4].map(|bit| if bits & bit == 0 { 1.0 } else { -1.0 }));
        let [a, b, c] = Vec3::AXES.map(|axis| axis * signs);
        let [b, c] = if signs.element_product() > 0.0 { [b, c] } else { [c, b] };
        let [ab, bc, ca] = [a + b, b + c, c + a].map(Vec3::normalize);
        [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
    };
    patches((0..8).flat_map(quarters).collect(), skin)
}

/// A long spindle of seven sides: smooth round its axis, with a hard rim between its cones.
fn spindle(skin: SkinDef) -> Patches {
    let rim = |side: i32| Vec2::from_angle(TAU * (side % 7) as f32 / 7.0).extend(0.0) * 2.0;
    let cones = (0..7).flat_map(|side| {
        [[rim(side), rim(side + 1), Vec3::Z * 4.0], [rim(side + 1), rim(side), Vec3::Z * -0.5]]
    });
    patches(cones.collect(), SkinDef { crease: 60.0, ..skin })
}

fn curved(curve: Curve) -> SkinDef {
    SkinDef { curve, ..SkinDef::default() }
}

/// Counts the edges that have no partner running the other way between exactly the same points.
fn cracks(triangles: &Triangles) -> usize {
    let mut balance: HashMap<_, i32> = HashMap::new();
    for triangle in triangles {
        let [a, b, c] = triangle.map(|corner| (corner + 0.0).to_array().map(f32::to_bits));
        for (from, to) in [(a, b), (b, c), (c, a)] {
            *balance.entry((from.min(to), from.max(to))).or_default() += if from < to { 1 } else { -1 };
        }
    }
    balance.values().filter(|&&sum| sum != 0).count()
}

fn volume(triangles: &Triangles) -> f32 {
    triangles.iter().map(|[a, b, c]| a.cross(*b).dot(*c) / 6.0).sum()
}

/// The steps towards each corner of a patch's vertices, in their order.
fn lattice(side: i32) -> impl Iterator<Item = [i32; 3]> {
    (0..=side).flat_map(move |row| (0..=side - row).map(move |along| [side - row - along, along, row]))
}

/// Evaluates a patch as the papers do, from its corners, normals and barycentric weights.
fn published(curve: Curve, p: [Vec3; 3], n: [Vec3; 3], w: [f32; 3]) -> Vec3 {
    let flat: Vec3 = (0..3).map(|i| p[i] * w[i]).sum();
    if curve == Curve::Phong {
        return flat.lerp((0..3).map(|i| (flat - n[i] * (flat - p[i]).dot(n[i])) * w[i]).sum(), 0.6);
    }
    let pairs = [(0, 1), (1, 0), (1, 2), (2, 1), (2, 0), (0, 2)];
    let control = |(i, j): (usize, usize)| (2.0 * p[i] + p[j] - (p[j] - p[i]).dot(n[i]) * n[i]) / 3.0;
    let mean = pairs.map(control).iter().sum::<Vec3>() / 6.0;
    let centre = mean + (mean - p.iter().sum::<Vec3>() / 3.0) / 2.0;
    (0..3).map(|i| p[i] * w[i].powi(3)).sum::<Vec3>()
        + pairs.map(|(i, j)| control((i, j)) * 3.0 * w[i] * w[i] * w[j]).iter().sum::<Vec3>()
        + centre * 6.0 * w[0] * w[1] * w[2]
}

#[test]
fn patches_are_the_published_curves_and_their_corners_stay_put() {
    for curve in [Curve::Pn, Curve::Phong] {
        let mesh = globe(curved(curve));
        let found = vertices(&subdivide(&mesh, &[Affine3A::IDENTITY], Detail::Even(2)));
        for (corners, found) in mesh.corners.chunks(3).zip(found.chunks(15)) {
            let (p, n) = ([0, 1, 2].map(|i| corners[i].position), [0, 1, 2].map(|i| corners[i].normal));
            for (steps, vertex) in lattice(4).zip(found) {
                let expected = published(curve, p, n, steps.map(|step| step as f32 / 4.0));
                assert!(vertex.position.abs_diff_eq(expected, 1e-5), "{curve:?} at {steps:?}");
                assert!(vertex.normal.dot(expected.normalize()) > 0.995);
            }
            assert_eq!([0, 4, 14].map(|corner| found[corner].position), p);
        }
    }
}

#[test]
fn a_coarse_spheres_error_shrinks_unless_it_is_tamed() {
    let error = |skin, level| {
        let middles =
            triangles(&globe(skin), Detail::Even(level)).into_iter().map(|[a, b, c]| (a + b + c) / 3.0);
        middles.map(|middle| (middle.length() - 1.0).abs()).fold(0.0, f32::max)
    };
    let coarse = 1.0 - (2.0_f32 / 3.0).sqrt();
    for curve in [Curve::Pn, Curve::Phong] {
        let errors = [0, 1, 3].map(|level| error(curved(curve), level));
        assert!((errors[0] - coarse).abs() < 1e-4, "{errors:?}");
        assert!(errors[1] < coarse / 2.0 && errors[2] < coarse / 3.5, "{curve:?}: {errors:?}");
    }
    // The longest edges have a length of 1, so this halves their bulge.
    let [free, tamed] = [0.0, 1.0].map(|taming| error(SkinDef { taming, ..curved(Curve::Pn) }, 4));
    assert!((tamed - (coarse + free) / 2.0).abs() < 2e-3, "{free}, {tamed}");
}

#[test]
fn flat_faces_stay_flat_and_are_not_divided_for_a_camera() {
    for curve in [Curve::Pn, Curve::Phong] {
        let cube = Patches::new(&Mesh::new(Polyhedron::cuboid(Vec3::ONE).triangles()), &curved(curve));
        let divided = triangles(&cube, Detail::Even(3));
        assert_eq!(divided.len(), 12 * 64);
        assert!(divided.iter().flatten().all(|corner| (corner.abs().max_element() - 1.0).abs() < 1e-6));
        assert_eq!(triangles(&cube, Detail::Adaptive(view_from(Vec3::splat(3.0), 100.0))).len(), 12);
    }
}

#[test]
fn the_shaders_number_the_kinds_of_edge_as_the_scene_does() {
    assert_eq!([EDGE_SMOOTH, EDGE_CRACKING], [Edge::Smooth as u32, Edge::Cracking as u32]);
}

#[test]
fn an_open_border_stays_straight() {
    let mut dome = globe(SkinDef::default());
    let upper = dome.corners.chunks(3).map(|corners| [0, 1, 2].map(|at| corners[at].position));
    dome = patches(upper.filter(|corners| corners.iter().all(|corner| corner.y >= 0.0)).collect(), dome.skin);
    let divided = triangles(&dome, Detail::Even(1));
    let border =
        divided.iter().flatten().filter(|corner| corner.y.abs() < 1e-6).map(|corner| corner.length());
    let middles: Vec<_> = border.filter(|&radius| radius < 0.9999).collect();
    assert_eq!(middles.len(), 8 * 3);
    assert!(middles.iter().all(|radius| (radius - (TAU / 16.0).cos()).abs() < 1e-5));
}

#[test]
fn a_hard_edged_mesh_is_watertight_at_unequal_factors_even_when_displaced() {
    for curve in [Curve::Pn, Curve::Phong] {
        for relief in [Relief::Smooth, Relief::Scales] {
            let mesh = spindle(SkinDef { relief, displacement: 0.3, ..curved(curve) });
            for segments in [2.0, 3.0, 5.0] {
                let detail = Detail::Adaptive(view_from(Vec3::new(2.6, 0.7, 0.4), segments));
                let divided = triangles(&mesh, detail);
                assert!((2 * 14..200 * 14).contains(&divided.len()), "{}", divided.len());
                assert_eq!(cracks(&divided), 0, "{curve:?}, {relief:?}, {segments}");
            }
        }
    }
}

#[test]
fn without_geometry_normals_that_mesh_cracks() {
    let mut mesh = spindle(SkinDef::default());
    mesh.patches.iter_mut().for_each(|patch| patch.edges = [Edge::Smooth; 3]);
    assert!(cracks(&triangles(&mesh, Detail::Even(1))) >= 4 * 7);
}

#[test]
fn displacement_raises_the_surface_by_at_most_its_height_and_never_on_a_seam() {
    let detail = Detail::Adaptive(view_from(Vec3::Z * 3.0, 1000.0));
    let skin = |displacement| SkinDef { relief: Relief::Scales, displacement, ..SkinDef::default() };
    let [low, high] =
        [1e-9, 0.2].map(|height| vertices(&subdivide(&spindle(skin(height)), &[Affine3A::IDENTITY], detail)));
    let rises: Vec<_> =
        low.iter().zip(&high).map(|(low, high)| high.position.distance(low.position)).collect();
    assert!(rises.iter().all(|rise| *rise <= 0.2));
    assert!(rises.iter().any(|&rise| rise > 0.15));
    let mesh = spindle(skin(0.2));
    let mut on_seams: Vec<f32> = Vec::new();
    for (patch, rises) in mesh.patches.iter().zip(rises.chunks(153)) {
        let is_on_seam = |steps: [i32; 3]| (0..3).any(|edge| patch.seams[edge] && steps[(edge + 2) % 3] == 0);
        on_seams.extend(lattice(16).zip(rises).filter(|(steps, _)| is_on_seam(*steps)).map(|(_, rise)| rise));
    }
    assert!(!on_seams.is_empty() && on_seams.iter().all(|rise| rise.abs() < 1e-6));
}

#[test]
fn the_triangle_count_falls_with_distance() {
    let mesh = globe(SkinDef::default());
    let count = |distance| triangles(&mesh, Detail::Adaptive(view_from(Vec3::Z * distance, 64.0))).len();
    let counts = [5.0, 10.0, 20.0, 40.0, 80.0].map(count);
    assert!(counts.is_sorted_by(|near, far| near > far), "{counts:?}");
    assert_eq!(counts[4], 32);
}

#[test]
fn the_shape_never_pops_as_the_factors_rise() {
    let mesh = globe(SkinDef::default());
    let volume_at = |step: i32| {
        volume(&triangles(&mesh, Detail::Adaptive(view_from(Vec3::Z * 50.0, 45.0 * 1.04_f32.powi(step)))))
    };
    let volumes: Vec<_> = (0..50).map(volume_at).collect();
    let growth = volumes[49] - volumes[0];
    assert!(growth > 0.9, "{volumes:?}");
    assert!(volumes.windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.1 * growth), "{volumes:?}");
}

#[test]
fn overflow_lowers_every_patch_alike_and_opens_no_crack() {
    let poses = vec![Affine3A::IDENTITY; 64];
    let buffers = subdivide(&globe(SkinDef::default()), &poses, Detail::Even(4));
    // 64 × 32 patches of 153 vertices do not fit; of 45, with 64 triangles, they do.
    assert_eq!(index_count(&buffers), 3 * 64 * 32 * 64);
    assert_eq!(cracks(&triangles_in(&buffers, 32 * 64)), 0);
}

/// The view depth in each pixel, as the pre-pass writes it.
fn picture(buffers: &Subdivision, view: View) -> Vec<[u16; 4]> {
    let gpu = &TESSELLATOR.gpu;
    let layout = gpu.layout("test", wgpu::ShaderStages::VERTEX_FRAGMENT, &[Binding::Uniform]);
    let frame =
        Frame { view_projection: view.view_projection, forward: -view.eye.normalize(), ..Frame::default() };
    let frame = gpu.buffer_with("frame", BufferUsages::UNIFORM, &[frame]);
    let skin_material = gpu.buffer::<Vec4>("skin_material", BufferUsages::UNIFORM, 16);
    let builder =
        gpu.render_pipeline("living/skin", &[&layout, &layout]).vertex("place").fragment("prepass_fragment");
    let builder = builder.buffer::<SkinVertex>(wgpu::VertexStepMode::Vertex, &SkinVertex::ATTRIBUTES);
    let pipeline = builder
        .target(HDR, None)
        .depth(DEPTH, wgpu::CompareFunction::Less, true)
        .cull(wgpu::Face::Back)
        .build()
        .unwrap();
    let [colour, depth] = [HDR, DEPTH].map(|format| gpu.target("test", [192, 128], format));
    let mut encoder = gpu.encoder("test");
    let clear = attachment(&colour, Some(wgpu::Color::TRANSPARENT));
    let mut pass = gpu.render_pass(&mut encoder, "test", &[clear], depth_attachment(&depth, Some(1.0)));
    pass.set_pipeline(&pipeline);
    pass.set_bind_group(0, &gpu.bind("test", &layout, &[&frame]), &[]);
    pass.set_bind_group(1, &gpu.bind("test", &layout, &[&skin_material]), &[]);
    buffers.draw(&mut pass);
    drop(pass);
    gpu.submit(encoder);
    gpu.read_texture(colour.texture()).unwrap()
}

#[test]
fn culling_drops_many_patches_and_changes_no_pixel() {
    let skin = SkinDef { relief: Relief::Warts, displacement: 0.15, ..SkinDef::default() };
    // A row that runs off both sides of the screen, each turned another way.
    let pose = |at: f32| {
        Affine3A::from_translation(Vec3::new(2.3 * at, 0.7 * at, 0.0))
            * Affine3A::from_axis_angle(Vec3::ONE.normalize(), at)
    };
    let poses: Vec<_> = (-6..=6).map(|at| pose(at as f32)).collect();
    for mesh in [globe(skin), spindle(skin)] {
        let view = view_from(Vec3::new(0.0, 3.0, 12.0), 40.0);
        let [whole, culled] =
            [false, true].map(|culls| subdivide(&mesh, &poses, Detail::Adaptive(View { culls, ..view })));
        assert!(index_count(&culled) < index_count(&whole) * 9 / 10);
        let expected = picture(&whole, view);
        assert!(expected.iter().filter(|pixel| pixel[3] != 0).count() > 2000);
        assert!(picture(&culled, view) == expected);
    }
}
