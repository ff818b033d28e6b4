use std::collections::BTreeMap;

use glam::Vec3;
use proptest::prelude::*;
use serde::Deserialize;

use super::{ShapeDef, build_models};
use crate::shape::tests::{assert_closed, seeded};
use crate::shape::{Model, Paint, Polyhedron, TerrainDef};
use crate::source::{Bundle, Name, Problems};

#[derive(Deserialize)]
struct File {
    #[serde(default)]
    shapes: BTreeMap<Name, ShapeDef>,
    #[serde(default)]
    terrains: BTreeMap<Name, TerrainDef>,
    #[serde(rename = "version")]
    _version: u32,
}

fn load(text: &str) -> Result<BTreeMap<String, Model>, String> {
    let (bundle, mut problems) = (Bundle::from_text(text), Problems::default());
    let Some(file) = bundle.parse::<File>(bundle.root(), &mut problems) else {
        return Err(problems.into_error(&bundle).to_string());
    };
    file.terrains.values().try_for_each(TerrainDef::check)?;
    let models = build_models(&file.shapes, &mut problems);
    problems.finish(&bundle).map(|()| models).map_err(|error| error.to_string())
}

fn try_build(steps: &str) -> Result<Model, String> {
    let text = format!("(version: 1, shapes: {{\n\"it\": [{steps}],\n\"brick\": [Box(1, 2, 3)] }})");
    Ok(load(&text)?["it"].clone())
}

fn build(steps: &str) -> Model {
    try_build(steps).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn solids_have_the_volumes_and_faces_that_geometry_gives() {
    let cases = [
        ("Box(1, 2, 3)", 6.0, 6),
        ("Use(\"brick\"), Scale(2)", 48.0, 6),
        ("Wedge(1, 2, 3)", 3.0, 5),
        ("Prism(sides: 6, radius: 1, height: 2)", 3.0 * 3.0_f32.sqrt(), 8),
        ("Frustum(sides: 4, radius: 2, top: 1, height: 3)", 8.0 + 4.0 + 2.0, 6),
        ("Pyramid(sides: 4, radius: 1, height: 3)", 2.0, 5),
        ("Bipyramid(sides: 4, radius: 1, height: 3)", 2.0, 8),
        ("Octahedron(3)", 36.0, 8),
        ("Icosahedron(1)", 2.536_15, 20),
        ("Shard(from: (0, 0, 0), to: (0, 3, 4), radius: 1, flatten: 0.6)", 2.0, 8),
        ("Rod(from: (0, 0, 0), to: (0, 0, 5), radius: 1, sides: 4)", 10.0, 6),
        ("Plate(outline: [(0, 0), (3, 0), (3, 2), (0, 2)], height: 1, top: 0)", 2.0, 8),
        ("Hull([(0, 0, 0), (1, 0, 0), (0, 2, 0), (0, 0, 3)])", 1.0, 4),
        ("MirroredHull([(1, 0, 0), (0, 2, 0), (0, 0, 3)])", 2.0, 4),
        ("Box(2, 2, 2), Cut(facing: (0, 5, 0), at: 0.5)", 6.0, 6),
        ("Box(2, 2, 2), Cut(facing: (0, 1, 0), at: 9)", 8.0, 6),
        // Twelve prisms of section w²/2, less what they share: 3w³/4 at each of eight corners.
        ("Box(2, 2, 2), Chamfer(width: 0.5)", 8.0 - 3.0 + 0.75, 18),
    ];
    for (steps, volume, faces) in cases {
        let [part] = &*build(steps).parts else { panic!("{steps} is not one part") };
        assert_closed(part);
        assert!((part.volume() - volume).abs() < 1e-3, "{steps}: {}", part.volume());
        assert_eq!(part.faces.len(), faces, "{steps}");
    }
}

#[test]
fn steps_put_parts_where_the_manual_says() {
    // In world axes, where forward is -Z and up is +Y.
    let cases: [(&str, &[[f32; 3]]); 8] = [
        ("Move(1, 2, 3)", &[[1.0, 3.0, -2.0]]),
        ("Move(0, 2, 0), Turn(90)", &[[2.0, 0.0, 0.0]]),
        ("Move(0, 2, 0), Pitch(90)", &[[0.0, 2.0, 0.0]]),
        ("Move(2, 0, 0), Roll(90)", &[[0.0, -2.0, 0.0]]),
        ("Move(1, 1, 1), Stretch(2, 3, 4), Mirror", &[[2.0, 4.0, -3.0], [-2.0, 4.0, -3.0]]),
        ("Move(0, 2, 0), Radial(2)", &[[0.0, 0.0, -2.0], [0.0, 0.0, 2.0]]),
        ("Repeat(count: 3, each: [Move(2, 0, 0)])", &[[0.0; 3], [2.0, 0.0, 0.0], [4.0, 0.0, 0.0]]),
        ("Group([Box(1, 1, 1), Move(2, 0, 0)])", &[[0.0; 3], [2.0, 0.0, 0.0]]),
    ];
    for (steps, centres) in cases {
        let model = build(&format!("Box(1, 1, 1), {steps}"));
        assert_eq!(model.parts.len(), centres.len(), "{steps}");
        for (part, &centre) in model.parts.chunks(1).zip(centres) {
            assert!(Polyhedron::centroid(part).distance(centre.into()) < 1e-4, "{steps}");
        }
    }
    assert!((build("Box(6, 8, 100)").radius - 5.0).abs() < 1e-5);
}

#[test]
fn paint_goes_on_the_faces_asked_for() {
    let model = build(
        "Box(2, 2, 2), Paint(Dark), PaintFacing(facing: (0, 0, 1), within: 10, paint: Trim),
         Cut(facing: (0, 1, 0), at: 0, paint: Glow)",
    );
    for triangle in &model.mesh.triangles {
        let faces = |direction: Vec3| triangle.normal.dot(direction) > 0.99;
        let side = if faces(Vec3::NEG_Z) { Paint::Glow } else { Paint::Dark };
        assert_eq!(triangle.paint, if faces(Vec3::Y) { Paint::Trim } else { side });
    }
}

#[test]
fn faults_are_named_at_their_line() {
    let cases = [
        ("", "no solid in it"),
        ("Mirror", "no solid before this step"),
        ("Box(1, 0, 1)", "`length` is 0, but must be from 0.005 to 200"),
        ("Octahedron(-1)", "`radius` is -1"),
        ("Gem(sides: 2, radius: 1, height: 1)", "`sides` is 2"),
        ("Hull([(0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 0)])", "flat"),
        ("Rod(from: (1, 1, 1), to: (1, 1, 1), radius: 1)", "the same point"),
        ("Box(1, 1, 1), Cut(facing: (1, 0, 0), at: -2)", "takes the whole shape away"),
        ("Box(1, 1, 1), Cut(facing: (0, 0, 0), at: 0)", "must not be (0, 0, 0)"),
        ("Box(1, 1, 1), Chamfer(width: 3)", "shaves a whole part away"),
        ("Box(1, 1, 1), Scale(0.01), Scale(0.01)", "too small"),
        ("Box(1, 1, 1), Scale(100), Scale(100)", "reaches further"),
        ("Box(1, 1, 1), Radial(64), Radial(64)", "the most is 8192"),
        ("Use(\"brik\")", "did you mean `brick`?"),
        ("Group([Use(\"it\")])", "`it` uses itself"),
    ];
    for (steps, expected) in cases {
        let error = try_build(steps).unwrap_err();
        assert!(error.contains(expected) && error.contains(":2:"), "{steps}: {error}");
    }
}

#[test]
fn runaway_shapes_are_stopped() {
    let link = |level: u32| format!("\"s{level}\": [Use(\"s{}\")],", level + 1);
    let chain: String = (0..40).map(link).collect();
    let error = load(&format!("(version: 1, shapes: {{ {chain} \"s40\": [Box(1, 1, 1)] }})")).unwrap_err();
    assert!(error.contains("nested more than 16 deep"), "{error}");
    let error =
        try_build("Gem(sides: 32, radius: 1, height: 1), Radial(64), Chamfer(width: 0.01)").unwrap_err();
    assert!(error.contains("faces; the most is 8192"), "{error}");
    let heavy = "Gem(sides: 32, radius: 1, height: 1), Radial(64)";
    let error = try_build(&format!("{heavy}, {}", "Paint(Dark), ".repeat(1000))).unwrap_err();
    assert!(error.contains("too much work"), "{error}");
}

fn any_step() -> impl Strategy<Value = String> {
    const STEPS: [&str; 14] = [
        "Wedge(#, #, #)",
        "Frustum(sides: 5, radius: #, top: #, height: #)",
        "Gem(sides: 7, radius: #, height: #)",
        "Rock(radius: #, seed: 1)",
        "Shard(from: (#, 0, #), to: (#, #, 0), radius: #)",
        "Plate(outline: [(#, #), (#, 0), (0, #)], height: #, top: 0.5)",
        "MirroredHull([(#, #, #), (0, #, #), (#, 0, 0)])",
        "Cut(facing: (#, #, #), at: #)",
        "Chamfer(width: #)",
        "Stretch(#, #, #)",
        "Move(#, #, #)",
        "Roll(#)",
        "Mirror",
        "Radial(3)",
    ];
    let number = prop::sample::select(vec!["0", "-1", "0.01", "0.1", "0.5", "1", "1", "2", "2", "3", "90"]);
    (prop::sample::select(STEPS.to_vec()), prop::collection::vec(number, 6)).prop_map(|(step, numbers)| {
        numbers.iter().fold(step.to_owned(), |step, number| step.replacen('#', number, 1))
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn any_steps_give_a_sound_model_or_an_error(steps in prop::collection::vec(any_step(), 1..4)) {
        if let Ok(model) = try_build(&format!("Icosahedron(1), {}", steps.join(", "))) {
            prop_assert!(model.parts.iter().all(|part| part.volume() > 0.0));
            let is_sound = |triangle: &crate::shape::Triangle| triangle.normal.is_normalized() && triangle.corners.iter().all(|corner| corner.is_finite());
            prop_assert!(model.mesh.triangles.iter().all(is_sound));
        }
    }
}

#[test]
fn the_shipped_models_are_closed_and_within_their_budgets() {
    let models =
        load(include_str!("../../../levels/shared/models.ron")).unwrap_or_else(|error| panic!("{error}"));
    assert!(models.contains_key("ship"));
    for (name, model) in &models {
        model.parts.iter().for_each(assert_closed);
        let (radius, triangles) = (model.radius, model.mesh.triangles.len());
        assert!((0.5..6.5).contains(&radius), "{name} has a radius of {radius}");
        assert!(triangles < if radius < 3.0 { 280 } else { 700 }, "{name} has {triangles} triangles");
    }
}

#[test]
fn the_manuals_examples_load() {
    let blocks = include_str!("../../../docs/shapes.md").split("```ron").skip(1);
    let examples: Vec<_> = blocks.filter_map(|block| block.split("```").next()).collect();
    assert_eq!(examples.len(), 3);
    for example in examples {
        load(example).unwrap_or_else(|error| panic!("{error}"));
    }
}
