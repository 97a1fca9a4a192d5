//! Countries, as the post wants them: spelled out, in capitals.

pub const GERMANY: &str = "DEUTSCHLAND";
/// Each line has the name to print, then codes and other names.
const COUNTRIES: &str = "\
DEUTSCHLAND, D, DE, DEU, GER, BRD, 276, GERMANY, BUNDESREPUBLIK DEUTSCHLAND, BUNDESREPUBLIK, BR DEUTSCHLAND, ALLEMAGNE
DEUTSCHLAND, FEDERAL REPUBLIC OF GERMANY, DTL, DTLD
ÖSTERREICH, A, AT, AUT, OESTERREICH, AUSTRIA
SCHWEIZ, CH, CHE, SWITZERLAND, SUISSE
LIECHTENSTEIN, LI, FL, LIE
FRANKREICH, F, FR, FRA, FRANCE
NIEDERLANDE, NL, NLD, HOLLAND, NETHERLANDS, NEDERLAND
BELGIEN, B, BE, BEL, BELGIUM
LUXEMBURG, L, LU, LUX, LUXEMBOURG
DÄNEMARK, DK, DNK, DAENEMARK, DENMARK
POLEN, PL, POL, POLAND, POLSKA
TSCHECHIEN, CZ, CZE, TSCHECHISCHE REPUBLIK, CZECHIA, CZECH REPUBLIC
ITALIEN, I, IT, ITA, ITALY, ITALIA
SPANIEN, E, ES, ESP, SPAIN, ESPAÑA
PORTUGAL, P, PT, PRT
TÜRKEI, TR, TUR, TUERKEI, TURKEY, TÜRKIYE
GRIECHENLAND, GR, GRC, GREECE
VEREINIGTES KÖNIGREICH, GB, GBR, UK, GROSSBRITANNIEN, ENGLAND, UNITED KINGDOM
VEREINIGTE STAATEN, US, USA, VEREINIGTE STAATEN VON AMERIKA, UNITED STATES
IRLAND, IE, IRL, IRELAND
SCHWEDEN, S, SE, SWE, SWEDEN
NORWEGEN, N, NO, NOR, NORWAY
FINNLAND, FI, FIN, FINLAND
UNGARN, H, HU, HUN, HUNGARY
SLOWAKEI, SK, SVK
SLOWENIEN, SI, SVN
KROATIEN, HR, HRV, CROATIA
RUMÄNIEN, RO, ROU
BULGARIEN, BG, BGR
ESTLAND, EE, EST
LETTLAND, LV, LVA
LITAUEN, LT, LTU
SERBIEN, RS, SRB
UKRAINE, UA, UKR
KANADA, CA, CAN, CANADA
AUSTRALIEN, AU, AUSTRALIA";
/// Known by their names alone.
const FURTHER_COUNTRIES: &str = "ÄGYPTEN, ALBANIEN, ARGENTINIEN, BELARUS, BOSNIEN UND HERZEGOWINA, BRASILIEN, CHILE, \
    CHINA, INDIEN, ISLAND, ISRAEL, JAPAN, KOSOVO, MALTA, MAROKKO, MEXIKO, MOLDAU, MONACO, MONTENEGRO, NEUSEELAND, \
    NORDMAZEDONIEN, RUSSLAND, SINGAPUR, SÜDAFRIKA, SÜDKOREA, THAILAND, TUNESIEN, VEREINIGTE ARABISCHE EMIRATE, \
    VIETNAM, \
    ZYPERN";
const GERMAN_STATES: &str = "BADEN-WÜRTTEMBERG, BAYERN, BERLIN, BRANDENBURG, BREMEN, HAMBURG, HESSEN, \
    MECKLENBURG-VORPOMMERN, NIEDERSACHSEN, NORDRHEIN-WESTFALEN, NRW, RHEINLAND-PFALZ, SAARLAND, SACHSEN, \
    SACHSEN-ANHALT, SCHLESWIG-HOLSTEIN, THÜRINGEN";

/// The name to print. A text such as `DE - Deutschland` counts if all its parts agree.
pub fn known_country(typed: &str) -> Option<&'static str> {
    let named = |part: &str| {
        let mut countries = COUNTRIES.lines().chain(FURTHER_COUNTRIES.split(", "));
        countries.find(|names| names.split(", ").any(|name| name == part))?.split(", ").next()
    };
    let typed = typed.to_uppercase().replace('.', "");
    let mut parts =
        typed.split(['-', '/', '(', ')', ',']).map(str::trim).filter(|part| !part.is_empty()).map(named);
    parts.next()?.filter(|first| parts.all(|other| other == Some(first)))
}

/// An unknown one stays as it is.
pub fn country_name(typed: &str) -> String {
    known_country(typed).map_or_else(|| typed.to_uppercase(), String::from)
}

/// Some lists have the state under `Land`.
pub fn is_german_state(typed: &str) -> bool {
    let typed = typed.to_uppercase();
    GERMAN_STATES.split(", ").any(|state| state == typed.trim_start_matches("FREISTAAT "))
}

/// Whether the post of this country wants the postcode after the town.
pub fn has_postcode_last(name: &str) -> bool {
    ["VEREINIGTE", "UNITED ", "IRLAND", "KANADA", "AUSTRALIEN"].iter().any(|start| name.starts_with(start))
}
