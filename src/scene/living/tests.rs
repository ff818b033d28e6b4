use glam::Vec3;

use super::*;
use crate::shape::{Mesh, Paint, Polyhedron, Triangle};

fn giant(limbs: &str) -> GiantDef {
    ron::from_str(&format!("(limbs: [{limbs}])")).unwrap()
}

const ARM: &str = "joints: [(at: (2, 0, 0), radius: 1), (at: (6, 0, 0), radius: 0.5)]";

#[test]
fn a_limb_at_rest_is_divided_into_equal_tapering_bones_in_the_fields_axes() {
    let def = giant("(joints: [(at: (0, 2, 1), radius: 1), (at: (0, 6, 1), radius: 0.5)], bones: 2)");
    let capsules = Skeleton::new(&def).capsules(1.3);
    for (capsule, (from, to, radius)) in capsules.iter().zip([(-2.0, -4.0, 0.875), (-4.0, -6.0, 0.625)]) {
        assert!(capsule.from.abs_diff_eq(Vec3::new(0.0, 1.0, from), 1e-4), "{capsule:?}");
        assert!(capsule.to.abs_diff_eq(Vec3::new(0.0, 1.0, to), 1e-4), "{capsule:?}");
        assert!((capsule.radius - radius).abs() < 1e-4);
    }
    assert_eq!(capsules.len(), 2);
}

#[test]
fn mirrored_limbs_sway_as_mirror_images_and_carry_their_children() {
    let hand = "(joints: [(at: (6, 0, 0), radius: 1)])";
    let def = giant(&format!("({ARM}, copies: Mirror, sway: 90, breath: 0.2, period: 4, limbs: [{hand}])"));
    let capsules = Skeleton::new(&def).capsules(1.0);
    assert_eq!(capsules.len(), 4);
    for (capsule, x) in capsules.iter().zip([2.0, 2.0, -2.0, -2.0]) {
        assert!(capsule.to.abs_diff_eq(Vec3::new(x, 0.0, -4.0), 1e-4), "{capsule:?}");
    }
    assert!((capsules[0].radius - 0.75 * 1.2).abs() < 1e-4);
}

#[test]
fn radial_copies_stand_evenly_round_and_only_solid_limbs_are_hit() {
    let def = giant(&format!("({ARM}, copies: Radial(4)), ({ARM}, solid: false)"));
    let tips: Vec<_> = Skeleton::new(&def).capsules(0.0).iter().map(|capsule| capsule.to.round()).collect();
    assert_eq!(tips, [Vec3::X, Vec3::NEG_Z, Vec3::NEG_X, Vec3::Z].map(|direction| direction * 6.0));
}

#[test]
fn senseless_giants_are_refused_with_the_limb_and_the_field() {
    let refusal = |limbs: &str| giant(limbs).check().unwrap_err();
    assert!(refusal("").contains("`limbs`"));
    assert!(refusal("()").contains("`joints`"));
    assert!(
        refusal(&format!("({ARM}), ({ARM}, limbs: [({ARM}, sway: NaN)])"))
            .starts_with("limb 2: limb 1: `sway`")
    );
    assert!(
        refusal(&format!("({ARM}, copies: Radial(32), limbs: [({ARM}, copies: Radial(32))])"))
            .contains("128")
    );
    assert_eq!(giant(&format!("({ARM})")).check(), Ok(()));
}

#[test]
fn default_skins_and_water_pass_their_checks_and_wild_ones_do_not() {
    assert_eq!((SkinDef::default().check(), WaterDef::default().check()), (Ok(()), Ok(())));
    assert!(
        SkinDef { relief_size: 0.0, ..SkinDef::default() }.check().unwrap_err().contains("`relief_size`")
    );
    assert!(WaterDef { height: 2.0, ..WaterDef::default() }.check().unwrap_err().contains("`height`"));
}

fn count(patches: &Patches, kind: Edge) -> usize {
    patches.patches.iter().flat_map(|patch| patch.edges).filter(|&edge| edge == kind).count()
}

#[test]
fn the_crease_angle_decides_which_edges_of_a_cube_are_hard() {
    let cube = Mesh::new(Polyhedron::cuboid(Vec3::ONE).triangles());
    let with_crease = |crease| Patches::new(&cube, &SkinDef { crease, ..SkinDef::default() });
    let (hard, soft) = (with_crease(80.0), with_crease(100.0));
    // Twelve edges and six diagonals, each with two sides.
    assert_eq!(
        (count(&hard, Edge::Straight), count(&hard, Edge::Smooth), count(&soft, Edge::Smooth)),
        (24, 12, 36)
    );
    for (hard, soft) in hard.corners.iter().zip(&soft.corners) {
        assert!((hard.normal.abs().max_element() - 1.0).abs() < 1e-6);
        assert!(hard.geometry_normal.abs_diff_eq(hard.position.normalize(), 1e-5));
        assert!(soft.normal.abs_diff_eq(soft.position.normalize(), 1e-5));
    }
}

#[test]
fn open_borders_and_t_junctions_are_straight() {
    let [left, middle, right] = [-1.0, 0.0, 1.0].map(|x| Vec3::X * x);
    let (north, south) = (Vec3::new(0.0, -0.3, -1.0), Vec3::new(0.0, -0.3, 1.0));
    let triangles =
        [[left, right, north], [left, south, middle], [middle, south, right]].map(|[a, b, c]| Triangle {
            corners: [a, b, c],
            normal: (b - a).cross(c - a).normalize(),
            paint: Paint::Base,
            edges: Default::default(),
        });
    let patches = Patches::new(&Mesh::new(triangles.to_vec()), &SkinDef::default());
    assert_eq!((count(&patches, Edge::Straight), count(&patches, Edge::Smooth)), (7, 2));
    assert_eq!(patches.patches[0].edges, [Edge::Straight; 3]);
}
