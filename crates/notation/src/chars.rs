//! The Unicode characters that typeset mathematics uses in place of ASCII.

/// The names of the letters from U+03B1 on. The final sigma has its own code point, so `sigma`
/// occurs twice.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho \
                     sigma sigma tau upsilon phi chi psi omega";

pub(crate) fn is_line_break(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The plain character that `c` is a typographic variant of.
pub(crate) fn fold(c: char) -> char {
    let from = |first: char, offset: u32| char::from_u32(first as u32 + offset).unwrap_or(c);
    let code = c as u32;
    match c {
        _ if is_line_break(c) => '\n',
        _ if c.is_whitespace() => ' ',
        _ if c.is_ascii() => c,
        '\u{200b}'..='\u{200f}' | '\u{2060}'..='\u{2062}' | '\u{feff}' => ' ',
        '\u{2010}'..='\u{2015}' | '−' | '﹣' | '˗' => '-',
        '·' | '⋅' | '∙' | '•' | '×' | '∗' | '✕' | '⨯' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        'ℎ' => 'h',
        'µ' => 'μ',
        'ϵ' => 'ε',
        'ϕ' => 'φ',
        'ϑ' => 'θ',
        '！'..='～' => from('!', code - 0xff01),
        '\u{1d400}'..='\u{1d6a3}' => match (code - 0x1d400) % 52 {
            upper @ 0..26 => from('A', upper),
            lower => from('a', lower - 26),
        },
        '\u{1d6a8}'..='\u{1d7c9}' => match (code - 0x1d6a8) % 58 {
            upper @ 0..=24 => from('Α', upper),
            lower @ 26..=50 => from('α', lower - 26),
            52 => 'ε',
            53 => 'θ',
            55 => 'φ',
            _ => c,
        },
        '\u{1d7ce}'..='\u{1d7ff}' => from('0', (code - 0x1d7ce) % 10),
        _ => c,
    }
}

/// The index of the mathematical alphabet that a Latin letter belongs to, unless the letter is
/// plain or italic.
pub(crate) fn typeface(c: char) -> Option<u32> {
    const ITALIC: u32 = 1;
    let alphabet = ('\u{1d400}'..='\u{1d6a3}').contains(&c).then(|| (c as u32 - 0x1d400) / 52);
    alphabet.filter(|&alphabet| alphabet != ITALIC)
}

/// The name of a Greek letter: `alpha` for α, `Omega` for Ω.
pub(crate) fn greek_name(c: char) -> Option<String> {
    let name = |first: char| GREEK.split(' ').nth((c as u32 - first as u32) as usize);
    match c {
        'α'..='ω' => name('α').map(str::to_owned),
        'Α'..='Ω' => name('Α').map(|name| name[..1].to_uppercase() + &name[1..]),
        _ => None,
    }
}

pub(crate) fn is_greek_name(word: &str) -> bool {
    word == "eps" || GREEK.split(' ').any(|name| name.eq_ignore_ascii_case(word))
}

fn translate(c: char, from: &str, to: &str) -> Option<char> {
    if c.is_ascii() {
        return None;
    }
    from.chars().zip(to.chars()).find(|pair| pair.0 == c).map(|pair| pair.1)
}

pub(crate) fn superscript(c: char) -> Option<char> {
    translate(c, "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ᐟ⁽⁾", "0123456789+-/()")
}

pub(crate) fn subscript(c: char) -> Option<char> {
    translate(c, "₀₁₂₃₄₅₆₇₈₉", "0123456789")
}

/// The numerator and denominator of a character such as ¾.
pub(crate) fn vulgar_fraction(c: char) -> Option<(&'static str, &'static str)> {
    const VALUES: &str = "1/4 1/2 3/4 1/7 1/9 1/10 1/3 2/3 1/5 2/5 3/5 4/5 1/6 5/6 1/8 3/8 5/8 7/8";
    let index = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞".chars().position(|fraction| fraction == c)?;
    VALUES.split(' ').nth(index)?.split_once('/')
}

/// The text after its leading digits.
pub(crate) fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|c: char| c.is_ascii_digit())
}
