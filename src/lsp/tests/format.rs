//! The schema against the reader that really reads the files.

use super::{Reached, payload_type, sample, sample_struct};
use crate::level;
use crate::lsp::names;
use crate::lsp::schema::{self, Fallback, Type};
use crate::source;

/// What the reader makes of a level, without the places of its values.
fn read(level: &str, value: &str) -> Result<String, source::Error> {
    let read =
        format!("{:?}", source::parse::<level::File>("level.ron", level.replace('@', value).as_bytes())?);
    Ok(read.split("Span {").map(|rest| rest.split_once('}').map_or(rest, |(_, after)| after)).collect())
}

#[test]
fn the_reader_takes_every_field_and_variant_of_the_schema() {
    let Reached { structs, enums } = Reached::from_level();
    assert!(structs.iter().any(|(of, _)| of.name == "scene::Planet"));
    for (of, level) in structs {
        for field in of.fields {
            read(&level, &sample_struct(of, field.name, Some(&sample(field.ty)))).unwrap();
        }
    }
    for (of, level) in enums {
        for variant in of.variants {
            read(&level, &format!("{}{}", variant.name, sample(payload_type(variant.payload())))).unwrap();
        }
    }
}

#[test]
fn a_field_that_is_left_out_reads_as_the_schema_says() {
    for (of, level) in Reached::from_level().structs {
        // The version's default is a constant, and a level's is insisted on after reading.
        for field in of.fields.iter().filter(|field| field.name != "version") {
            let name = format!("{}.{}", of.name, field.name);
            let without = read(&level, &sample_struct(of, field.name, None));
            assert_eq!(without.is_err(), field.is_required(), "{name}");
            assert!(
                field.fallback != Fallback::Computed,
                "the build script cannot follow the default of {name}"
            );
            if let Some(default) = field.default_value() {
                let with = read(&level, &sample_struct(of, field.name, Some(&default)));
                assert_eq!(with.unwrap(), without.unwrap(), "{name}: {default}");
            }
        }
    }
}

#[test]
fn every_field_and_variant_is_explained_in_a_sentence() {
    let Reached { structs, enums } = Reached::from_level();
    let fields = structs
        .iter()
        .flat_map(|(of, _)| of.fields.iter().map(|field| (of.name, field.name, field.meaning())));
    let variants =
        enums.iter().flat_map(|(of, _)| of.variants.iter().map(|each| (of.name, each.name, each.docs)));
    let unexplained: Vec<_> = fields.chain(variants).filter(|(_, _, docs)| !docs.ends_with('.')).collect();
    assert_eq!(unexplained, []);
}

#[test]
fn every_table_of_a_level_is_one_that_references_lead_to() {
    let Type::Struct(file) = schema::LEVEL else { panic!("the build script did not find the level's type") };
    let mut tables: Vec<_> = file
        .fields
        .iter()
        .filter(|field| matches!(field.ty, Type::Map(..)))
        .map(|field| field.name)
        .collect();
    let mut referred: Vec<_> =
        source::refers_to::TABLES.iter().flat_map(|(kind, _)| names::tables(kind)).collect();
    tables.sort_unstable();
    referred.sort_unstable();
    referred.dedup();
    assert_eq!(tables, referred);
}

#[test]
fn the_build_script_follows_the_other_kinds_of_file_too() {
    for root in [schema::SONG, schema::SOUNDS, schema::INSTRUMENTS, schema::TUNING, schema::VARIABLE] {
        let mut reached = Reached::default();
        reached.visit(root, "@");
        assert!(reached.structs.len() + reached.enums.len() > 0);
    }
}
