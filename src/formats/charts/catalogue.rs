//! The S-57 object catalogue: what its classes are called, and what each means to a vessel.

use std::collections::BTreeMap;

use crate::chart::{Attributes, FeatureKind};

/// Runs of classes, each with the code of its first.
const ACRONYMS: [(u16, &str); 3] = [
    (
        1,
        "ADMARE AIRARE ACHBRT ACHARE BCNCAR BCNISD BCNLAT BCNSAW BCNSPP BERTHS BRIDGE BUISGL BUAARE BOYCAR \
         BOYINB BOYISD BOYLAT BOYSAW BOYSPP CBLARE CBLOHD CBLSUB CANALS CANBNK CTSARE CAUSWY CTNARE CHKPNT \
         CGUSTA COALNE CONZNE COSARE CTRPNT CONVYR CRANES CURENT CUSZNE DAMCON DAYMAR DWRTCL DWRTPT DEPARE \
         DEPCNT DISMAR DOCARE DRGARE DRYDOC DMPGRD DYKCON EXEZNE FAIRWY FNCLNE FERYRT FSHZNE FSHFAC FSHGRD \
         FLODOC FOGSIG FORSTC FRPARE GATCON GRIDRN HRBARE HRBFAC HULKES ICEARE ICNARE ISTZNE LAKARE LAKSHR \
         LNDARE LNDELV LNDRGN LNDMRK LIGHTS LITFLT LITVES LOCMAG LOKBSN LOGPON MAGVAR MARCUL MIPARE MORFAC \
         NAVLNE OBSTRN OFSPLF OSPARE OILBAR PILPNT PILBOP PIPARE PIPOHD PIPSOL PONTON PRCARE PRDARE PYLONS \
         RADLNE RADRNG RADRFL RADSTA RTPBCN RDOCAL RDOSTA RAILWY RAPIDS RCRTCL RECTRC RCTLPT RSCSTA RESARE \
         RETRFL RIVERS RIVBNK ROADWY RUNWAY SNDWAV SEAARE SPLARE SBDARE SLCONS SISTAT SISTAW SILTNK SLOTOP \
         SLOGRD SMCFAC SOUNDG SPRING SQUARE STSLNE SUBTLN SWPARE TESARE TS_PRH TS_PNH TS_PAD TS_TIS T_HMON \
         T_NHMN T_TIMS TIDEWY TOPMAR TSELNE TSSBND TSSCRS TSSLPT TSSRON TSEZNE TUNNEL TWRTPT UWTROC UNSARE \
         VEGATN WATTUR WATFAL WEDKLP WRECKS TS_FEB ARCSLN ASLXIS NEWOBJ",
    ),
    (300, "M_ACCY M_CSCL M_COVR M_HDAT M_HOPA M_NPUB M_NSYS M_PROD M_QUAL M_SDAT M_SREL M_UNIT M_VDAT"),
    (400, "C_AGGR C_ASSO C_STAC"),
];

/// An attribute's code in a cell, and its name in GDAL's exports.
#[derive(Clone, Copy)]
pub struct Attribute(pub u16, pub &'static str);

pub const COVERAGE_CATEGORY: Attribute = Attribute(18, "CATCOV");
const MOORING_CATEGORY: Attribute = Attribute(40, "CATMOR");
const LEAST_DEPTH: Attribute = Attribute(87, "DRVAL1");
const NAME: Attribute = Attribute(116, "OBJNAM");
const SOUNDING: Attribute = Attribute(179, "VALSOU");
const MOORING_BUOY: &str = "7";

pub const COVERAGE_CLASS: u16 = 302;

pub fn acronym(class: u16) -> String {
    let known =
        ACRONYMS.iter().find_map(|(first, run)| run.split(' ').nth(class.checked_sub(*first)?.into()));
    known.map_or_else(|| format!("class {class}"), String::from)
}

/// What a feature is, given the text of its attributes. `None` if it is nothing that a vessel could touch.
pub fn nature(class: u16, is_area: bool, value: impl Fn(Attribute) -> Option<String>) -> Option<Attributes> {
    let kind = match acronym(class).as_str() {
        "LNDARE" => FeatureKind::Land,
        // Older cells have depth areas that are lines too, along the edges of the true ones.
        "DEPARE" if is_area => FeatureKind::DepthArea,
        "DRGARE" => FeatureKind::DredgedArea,
        "UNSARE" => FeatureKind::Unsurveyed,
        "UWTROC" => FeatureKind::Rock,
        "WRECKS" => FeatureKind::Wreck,
        "OBSTRN" | "FSHFAC" | "MARCUL" | "LOGPON" | "OILBAR" => FeatureKind::Obstruction,
        "MORFAC" if value(MOORING_CATEGORY).as_deref() == Some(MOORING_BUOY) => FeatureKind::Buoy,
        "SLCONS" | "CAUSWY" | "DAMCON" | "DRYDOC" | "DYKCON" | "FLODOC" | "GATCON" | "HULKES" | "MORFAC"
        | "OFSPLF" | "PILPNT" | "PONTON" | "PYLONS" => FeatureKind::Structure,
        "LITFLT" | "LITVES" => FeatureKind::Buoy,
        other if other.starts_with("BOY") => FeatureKind::Buoy,
        other if other.starts_with("BCN") => FeatureKind::Beacon,
        _ => return None,
    };
    let depth = value(if matches!(kind, FeatureKind::DepthArea | FeatureKind::DredgedArea) {
        LEAST_DEPTH
    } else {
        SOUNDING
    });
    let depth = depth.and_then(|text| text.trim().parse().ok()).filter(|depth: &f64| depth.is_finite());
    Some(Attributes { kind, depth: depth.filter(|_| kind.has_depth()), name: value(NAME) })
}

/// A warning if an export, with these classes in it, leaves out one that most cells have hazards in.
pub fn lacking(classes: &BTreeMap<String, usize>) -> Option<String> {
    let wanted = ["LNDARE", "DEPARE", "DRGARE", "SLCONS", "OBSTRN", "UWTROC", "WRECKS"];
    let lacking: Vec<_> = wanted.into_iter().filter(|&class| !classes.contains_key(class)).collect();
    (!lacking.is_empty()).then(|| {
        format!(
            "this export of an ENC has no {}; if the cell has any, they are not on the chart",
            lacking.join(", ")
        )
    })
}
