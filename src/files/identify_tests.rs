//! Tests of images, and of files that are no levels.

use png::{BitDepth, ColorType};

use super::tests::{areas, boxes};
use super::{FileErrorKind, ImportOptions, Level, LevelFormat};
use crate::{Mask, Outline};

fn image(size: [u32; 2], color: ColorType, depth: BitDepth, pixels: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, size[0], size[1]);
    encoder.set_color(color);
    encoder.set_depth(depth);
    let mut writer = encoder.write_header().unwrap();
    // A header alone is enough to claim a size.
    _ = writer.write_image_data(pixels);
    drop(writer);
    bytes
}

#[test]
fn a_png_is_traced_with_its_holes_in_any_pixel_format() {
    let is_set = (0..12).map(|index| index % 4 < 3 && index != 5);
    let pixels = |set: &[u8], clear: &[u8]| -> Vec<u8> {
        is_set
            .clone()
            .flat_map(|is| if is { set } else { clear })
            .copied()
            .collect()
    };
    for (color, depth, pixels, mask) in [
        (
            ColorType::Rgba,
            BitDepth::Eight,
            pixels(&[9, 9, 9, 200], &[9; 4]),
            Mask::Alpha,
        ),
        (
            ColorType::Rgb,
            BitDepth::Eight,
            pixels(&[255, 0, 0], &[255; 3]),
            Mask::Dark,
        ),
        (
            ColorType::GrayscaleAlpha,
            BitDepth::Sixteen,
            pixels(&[0, 0, 255, 255], &[0; 4]),
            Mask::Dark,
        ),
        (
            ColorType::Grayscale,
            BitDepth::One,
            vec![0xe0, 0xa0, 0xe0],
            Mask::Light,
        ),
    ] {
        let bytes = image([4, 3], color, depth, &pixels);
        let sprite = Level::from(Outline::from_png(&bytes, mask, 0.0).unwrap());
        assert_eq!(
            (areas(&sprite), boxes(&sprite)),
            (vec![8.0], vec![[-2.0, -1.5, 1.0, 1.5]])
        );
        let options = ImportOptions::default().with_mask(mask);
        let loaded = Level::from_bytes_with(&bytes, LevelFormat::Png, &options, |_| None);
        assert_eq!(boxes(&loaded.unwrap().level), [[0.0, -3.0, 3.0, 0.0]]);
        assert!(Outline::from_png(&bytes[..bytes.len() - 20], mask, 0.0).is_err());
    }
    let vast = image([50_000; 2], ColorType::Rgba, BitDepth::Eight, &[]);
    let error = Outline::from_png(&vast, Mask::Alpha, 1.0).unwrap_err();
    assert_eq!(error.kind(), FileErrorKind::TooLarge);
}

#[test]
fn a_file_that_is_no_level_is_called_what_it_is() {
    let png = image([1, 1], ColorType::Grayscale, BitDepth::Eight, &[0]);
    for (bytes, words) in [
        (&png[..], "a PNG image"),
        (b"\xff\xd8\xff\xe0", "a JPEG image"),
        (b"PK\x03\x04", "a ZIP archive"),
        (
            b"<?xml version='1.0'?><!-- <map> --><tileset name='t'/>",
            "a Tiled tileset",
        ),
        (b"<template><object/></template>", "a Tiled object template"),
        (br#"{"tilewidth": 8, "tilecount": 1}"#, "a Tiled tileset"),
        (br#"{"type": "world", "maps": []}"#, "a Tiled world"),
        (br#"{"type": "Topology"}"#, "TopoJSON"),
        (
            b"version https://git-lfs.github.com/spec/v1",
            "a Git LFS pointer",
        ),
    ] {
        for format in [LevelFormat::Svg, LevelFormat::Tmx, LevelFormat::Json] {
            let error = Level::from_bytes(bytes, format).unwrap_err().to_string();
            assert!(error.contains(words), "{error}");
        }
    }
}
