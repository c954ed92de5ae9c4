//! The S-57 object catalogue: the acronym of each object class, and the kind of feature that it becomes.

use std::collections::BTreeMap;

use crate::chart::{Attributes, FeatureKind};

/// The acronyms of the object classes, in runs of consecutive codes. The number is the code of the run's first acronym.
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

/// An attribute of the S-57 catalogue.
#[derive(Clone, Copy)]
pub struct S57Attribute {
    /// The number that identifies it in a cell.
    pub code: u16,
    /// The name of its property in GeoJSON that GDAL exported.
    pub acronym: &'static str,
}

pub const COVERAGE_CATEGORY: S57Attribute = S57Attribute { code: 18, acronym: "CATCOV" };
const MOORING_CATEGORY: S57Attribute = S57Attribute { code: 40, acronym: "CATMOR" };
const LEAST_DEPTH: S57Attribute = S57Attribute { code: 87, acronym: "DRVAL1" };
const NAME: S57Attribute = S57Attribute { code: 116, acronym: "OBJNAM" };
const SOUNDING: S57Attribute = S57Attribute { code: 179, acronym: "VALSOU" };
/// The value of CATMOR for a mooring buoy.
const MOORING_BUOY: &str = "7";

/// The code of M_COVR, the class of the areas that say what a cell covers.
pub const COVERAGE_CLASS: u16 = 302;

/// The acronym of an object class, or `class N` if the code is unknown.
pub fn acronym(class: u16) -> String {
    let known =
        ACRONYMS.iter().find_map(|(first, run)| run.split(' ').nth(class.checked_sub(*first)?.into()));
    known.map_or_else(|| format!("class {class}"), String::from)
}

/// The kind, depth and name of an S-57 feature. `value` looks up the text of one of its attributes. Returns `None`
/// for a class that consort does not use.
pub fn classify(
    class: u16,
    is_area: bool,
    value: impl Fn(S57Attribute) -> Option<String>,
) -> Option<Attributes> {
    let kind = match acronym(class).as_str() {
        "LNDARE" => FeatureKind::Land,
        // Older cells also have DEPARE lines along the edges of the depth areas. Those are ignored.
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

/// A warning if `classes`, from a GeoJSON export, lacks one of the hazard classes that most cells have.
pub fn missing_classes_warning(classes: &BTreeMap<String, usize>) -> Option<String> {
    let expected = ["LNDARE", "DEPARE", "DRGARE", "SLCONS", "OBSTRN", "UWTROC", "WRECKS"];
    let missing: Vec<_> = expected.into_iter().filter(|&class| !classes.contains_key(class)).collect();
    (!missing.is_empty()).then(|| {
        format!(
            "this export of an ENC has no {}; if the cell has any, they are not on the chart",
            missing.join(", ")
        )
    })
}
