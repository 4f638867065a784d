//! Matrix files: what is read, what is refused, and that no bytes cause a panic.

use notation::{MAX_MATRIX_SIZE, decode, matrix_file, number};

const SEED: u64 = 0x9e37_79b9_7f4a_7c15;
const MUTANTS_PER_FILE: usize = 2_000;

/// Files, and their rows joined by `|`.
const READ: &[(&str, &str)] = &[
    ("5", "5"),
    ("```csv\na,b,remark\n1,2,checked\n3,4,new\n```", "1 2|3 4"),
    ("1, 2\r3, 4\r", "1 2|3 4"),
    ("0,1\n1,0", "0 1|1 0"),
    ("\u{feff}sep=;\r\nTitle;;\r\n;;\r\n1,5;−2;\r\n1,234;1/3;\r\n", "1.5 -2|1.234 1/3"),
    ("1,5 2\n3\t4,5 # last", "1.5 2|3 4.5"),
    ("\"1,5\",2\n3,4", "1.5 2|3 4"),
    (",0,1\n0,5,6\n1,7,8", "5 6|7 8"),
    ("0,1\n5,6\n7,8", "5 6|7 8"),
    ("   0  1\n0  5  6\n1  7  8", "5 6|7 8"),
    ("\"\",\"V1\",\"V2\"\n\"1\",5,6\n\"2\",7,8", "5 6|7 8"),
    ("\"V1\" \"V2\"\n\"1\" 5 6\n\"2\" 7 8", "5 6|7 8"),
    ("My 2 by 2 matrix\nh 5 6\ni 7 8", "5 6|7 8"),
    ("Matrix\n1,6\n2,8", "1 6|2 8"),
    (",,\n,.5,6.\n,1D+2,+8", "0.5 6|1e2 8"),
    ("1 + 2i,(1e-3-2j)\n-i,1/2*I", "(1)+(2)*I (1e-3)+(-2)*I|(0)+(-1)*I (0)+(1/2)*I"),
    ("%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1", "0 1|1 0"),
    ("%%MatrixMarket matrix array real general\n1 1\n2.5D-1", "2.5e-1"),
];

/// Files, and a part of their refusal.
const REFUSED: &[(&str, &str)] = &[
    ("", "no numbers"),
    ("a,b", "no numbers"),
    ("1,2-\n3,4", "ends in a minus"),
    ("1,234;0\n0;1", "line 1, column 1: `1,234` may hold"),
    ("1.234;0\n0;1", "thousands"),
    ("1.234;0\n0;1,5", "one decimal mark"),
    ("1,,3\n4,5,6\n7,8,9", "line 1, column 2: the cell is empty"),
    (",2,3\n4,5,6\n7,8,9", "is empty"),
    ("1,2\n3,4\n5,6", "3 by 2"),
    ("a,b,c\n1,5,6\n2,7,8", "2 by 3"),
    (",a,b\n0,1,2\n1,3,4\n2,5,6", "3 by 2"),
    ("x,2,3\n1,5,6\n2,8,9", "`x` is not a number"),
    ("1,2\n3", "line 2"),
    ("5%,1\n2,3", "percentage"),
    ("1,2024-01-02\n2,3", "date"),
    ("1,01/02\n2,3", "date"),
    ("(5),1\n2,3", "brackets"),
    ("1/2i,1\n2,3", "not a number"),
    ("#N/A,1\n2,3\n4,5", "finite"),
    ("nan,nan\n2,3\n4,5", "finite"),
    ("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n2 1 5\n1 2 5", "twice"),
    ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5", "from 1 to 2"),
    ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5", "1 of 2"),
    ("%%MatrixMarket matrix array real general\n1 1\n1\n2", "line 4"),
    ("%%MatrixMarket matrix array complex hermitian\n1 1\n1 2", "not real"),
    ("%%MatrixMarket matrix array real general\n99999999999 99999999999", "limit"),
];

/// The names and contents of the files that NumPy and SciPy wrote.
fn samples() -> Vec<(String, Vec<u8>)> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/matrices");
    let sample = |file: std::fs::DirEntry| {
        (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap())
    };
    let mut samples: Vec<_> = std::fs::read_dir(folder).unwrap().flatten().map(sample).collect();
    samples.sort();
    samples
}

/// The real and imaginary parts of the entries, row by row, without imaginary parts that are zero.
fn parts(bytes: &[u8]) -> Vec<f64> {
    let entries = matrix_file(bytes).unwrap().rows.concat();
    let parts = entries.iter().flat_map(|entry| entry.split(")+("));
    parts.map(|part| part.trim_matches(['(', ')', '*', 'I']).parse().unwrap()).collect()
}

#[test]
fn files_of_numpy_and_scipy_give_their_matrices() {
    for (name, bytes) in samples() {
        match name.split(['-', '.']).collect::<Vec<_>>()[..] {
            ["real", ..] => assert_eq!(parts(&bytes), [1.5, -2., 0., 0.1, 4., 0.25, 7., 0., -9.]),
            ["hermitian", ..] => assert_eq!(parts(&bytes), [1., 1.5, -2., 1.5, 2., -3.], "{name}"),
            ["skew", ..] => assert_eq!(parts(&bytes), [0., -2., 2., 0.], "{name}"),
            ["refused", why, _] => {
                let refusal = matrix_file(&bytes).unwrap_err().to_string();
                assert!(refusal.to_lowercase().contains(why), "{refusal}");
            }
            _ => panic!("{name} has no expected matrix"),
        }
    }
}

#[test]
fn forced_readings_are_given() {
    for (file, expected) in READ {
        let matrix = matrix_file(file.as_bytes()).unwrap_or_else(|error| panic!("{file}: {error}"));
        let rows: Vec<String> = matrix.rows.iter().map(|row| row.join(" ")).collect();
        assert_eq!(rows.join("|"), *expected, "{file}");
    }
}

#[test]
fn doubtful_files_are_refused() {
    for (file, expected) in REFUSED {
        let refusal = matrix_file(file.as_bytes()).expect_err(file).to_string();
        assert!(refusal.contains(expected), "{file}: {refusal}");
    }
}

#[test]
fn everything_skipped_or_assumed_has_a_note() {
    let notes = matrix_file(b"# caf\xe9\n\n,a,b\nx,1,2,\ny,3,0.5").unwrap().notes;
    let expected = [
        "comments were skipped on line 1",
        "empty rows were skipped on line 2",
        "trailing empty cells were skipped on line 4",
        "line 3 was skipped as a title or header: `a b`",
        "column 1 was skipped as row labels, `x` to `y`",
        "decimals were read exactly as written, so 0.1 is 1/10",
        "the file is not UTF-8, so Windows-1252 was assumed",
    ];
    assert_eq!(notes, expected);
}

#[test]
fn the_largest_matrix_is_read_and_no_larger() {
    let table = |size| ("1.000000000000000000e+00 ".repeat(size) + "\n").repeat(size);
    assert_eq!(matrix_file(table(MAX_MATRIX_SIZE).as_bytes()).unwrap().rows.len(), MAX_MATRIX_SIZE);
    for size in [MAX_MATRIX_SIZE + 1, 2 * MAX_MATRIX_SIZE] {
        assert!(matrix_file(table(size).as_bytes()).unwrap_err().is_limit());
    }
}

#[test]
fn windows_1252_is_assumed_only_where_plausible() {
    assert_eq!(decode(b"w \x96 z # \x80\x9f\xe9").unwrap().text, "w – z # €Ÿé");
    assert_eq!(decode("é".as_bytes()).unwrap().note, None);
    let damaged: [&[u8]; 5] = [
        b"caf\xc3\xa9 caf\xe9",
        b"\xef\xbb\xbfcaf\xe9 noir",
        b"abc\x01\xe9",
        b"abc\x81",
        b"w + \xe2\x88",
    ];
    for bytes in damaged {
        assert!(decode(bytes).is_err(), "{bytes:?}");
    }
}

/// Marsaglia's xorshift generator.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    fn mutate(&mut self, bytes: &mut Vec<u8>) {
        const MARKS: &[u8] = b"0019,,;;..\t  \n\n\r\"#%+-/()*eDija";
        let at = self.below(bytes.len() + 1);
        match self.below(8) {
            0 => bytes.truncate(at),
            1 => bytes.insert(at, self.below(256) as u8),
            2 | 3 if at < bytes.len() => drop(bytes.remove(at)),
            4 | 5 if at < bytes.len() => bytes[at] = MARKS[self.below(MARKS.len())],
            _ => bytes.insert(at, MARKS[self.below(MARKS.len())]),
        }
    }
}

#[test]
fn mutated_files_give_a_square_of_numbers_or_a_printable_refusal() {
    let texts = READ.iter().chain(REFUSED).map(|(file, _)| file.as_bytes().to_vec());
    let mut random = Random(SEED);
    for file in texts.chain(samples().into_iter().map(|(_, bytes)| bytes)) {
        for _ in 0..MUTANTS_PER_FILE {
            let mut bytes = file.clone();
            (0..=random.below(4)).for_each(|_| random.mutate(&mut bytes));
            let message = matrix_file(&bytes).map_or_else(
                |refusal| refusal.to_string(),
                |matrix| {
                    assert!(matrix.rows.iter().all(|row| row.len() == matrix.rows.len()));
                    for entry in matrix.rows.concat() {
                        assert!(number(&entry).is_ok(), "{entry}");
                    }
                    matrix.notes.concat()
                },
            );
            assert!(!message.contains(|c: char| c.is_control() && c != '\n'), "{message:?}");
        }
    }
}
