//! Unpacks the cells of a tile layer.

use std::io::Read;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};
use bevy_math::{IVec2, UVec2, Vec2};
use flate2::bufread::{GzDecoder, ZlibDecoder};

use super::fields::Data;
use super::model::Layer;
use crate::files::FileError;
use crate::files::import::cells::Block;

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// `cell_count` counts the cells of all layers.
pub fn blocks(
    layer: &Layer,
    map_size: UVec2,
    cell_count: &mut usize,
) -> Result<Vec<Block>, FileError> {
    let first = Vec2::new(layer.x, layer.y).as_ivec2();
    let size = UVec2::new(
        layer.width.map_or(map_size.x, |width| width as u32),
        layer.height.map_or(map_size.y, |height| height as u32),
    );
    let chunks = layer.chunks.iter().map(|chunk| {
        let first = first.saturating_add(IVec2::new(chunk.x, chunk.y));
        (first, UVec2::new(chunk.width, chunk.height), &chunk.data)
    });
    let mut blocks = Vec::new();
    for (first, size, data) in chunks.chain(layer.data.iter().map(|data| (first, size, data))) {
        // An infinite map's empty layer has a size but no cells.
        match data {
            Data::Numbers(numbers) if numbers.is_empty() => continue,
            Data::Text(text) if text.trim().is_empty() => continue,
            _ => {}
        }
        let block = Block::new(first, size, cell_count)?;
        let values = match (data, layer.encoding.as_str()) {
            (Data::Numbers(numbers), _) => numbers.clone(),
            (Data::Text(text), "csv") => csv(text)?,
            (Data::Text(text), "base64") => {
                let compression = layer.compression.as_deref().unwrap_or_default();
                unpack(text, compression, block.area())?
            }
            (_, other) => {
                let cause = format!("the encoding {other:?} is not csv or base64");
                return Err(FileError::unsupported(cause));
            }
        };
        blocks.push(block.with_values(values)?);
    }
    Ok(blocks)
}

fn csv(text: &str) -> Result<Vec<u32>, FileError> {
    let cells = text
        .trim()
        .trim_end_matches(',')
        .split(',')
        .map(str::trim_ascii);
    let number = |(index, cell): (usize, &str)| {
        cell.parse().map_err(|_| {
            FileError::invalid(format!(
                "cell {index} is {cell:.20?}, not the number of a tile"
            ))
        })
    };
    cells.enumerate().map(number).collect()
}

/// Never unpacks more than the layer's size asks for.
fn unpack(text: &str, compression: &str, cell_count: usize) -> Result<Vec<u32>, FileError> {
    let broken = |format: &str, error: &dyn std::error::Error| {
        FileError::invalid(format!("the layer's {format} data is broken: {error}"))
    };
    let digits: Vec<u8> = text.bytes().filter(|b| !b.is_ascii_whitespace()).collect();
    let packed = BASE64.decode(digits).map_err(|e| broken("base64", &e))?;
    let reader: Box<dyn Read> = match compression {
        "" => Box::new(&packed[..]),
        // Tiled takes either under either name.
        "zlib" | "gzip" if packed.starts_with(&[0x1f, 0x8b]) => {
            Box::new(GzDecoder::new(&packed[..]))
        }
        "zlib" | "gzip" => Box::new(ZlibDecoder::new(&packed[..])),
        "zstd" => {
            let decoder = ruzstd::decoding::StreamingDecoder::new(&packed[..]);
            Box::new(decoder.map_err(|error| broken("zstd", &error))?)
        }
        other => {
            let cause = format!("the compression {other:?} is not zlib, gzip or zstd");
            return Err(FileError::unsupported(cause));
        }
    };
    let mut bytes = Vec::new();
    let outcome = reader
        .take(4 * cell_count as u64 + 1)
        .read_to_end(&mut bytes);
    outcome.map_err(|error| broken(compression, &error))?;
    if bytes.len() > 4 * cell_count {
        let cause = format!("the layer's data holds more than its {cell_count} cells");
        return Err(FileError::invalid(cause));
    }
    Ok(bytes
        .as_chunks()
        .0
        .iter()
        .map(|&cell| u32::from_le_bytes(cell))
        .collect())
}
