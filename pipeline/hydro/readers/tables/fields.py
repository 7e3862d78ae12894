"""The columns that each table may have, and what they are called in Spanish and English."""

from typing import NamedTuple


class Field(NamedTuple):
    key: str
    kind: str | None  # of quantity; None for text
    names: str  # whole headers, beside the key itself


class Wording(NamedTuple):
    """How any other header says that it is a field. A word of five letters or more also stands for longer ones."""

    says: str  # one of these words; `a+b` needs both, and outranks a single word
    never: str = ""
    rather: str = ""  # of several such columns, the one with one of these


_ELEVATION = "elevacion|cota|z|cota terreno|cota de terreno|cota del terreno|elev|altitud|nivel"
_MIN_PRESSURE = Field("min_pressure", "pressure", "presion minima|minimum pressure")
_DESCRIPTION = Field("description", None, "descripcion|observaciones|notas|nota|comentarios|notes|comments")
_STATION = Field("station", "length", "cadenamiento|estacion|progresiva|abscisa|distancia|chainage|distance|x")
COLUMNS = {
    "nodes": (
        Field("id", None, "nodo|nudo|node|junction|crucero|nombre|name|id nodo|node id|punto"),
        Field("elevation", "length", _ELEVATION),
        Field("demand", "flow", "demanda|gasto|caudal|consumo|q|demanda base|base demand"),
        Field("x", "length", "este|east|easting|coordenada x|coord x"),
        Field("y", "length", "norte|north|northing|coordenada y|coord y"),
        _MIN_PRESSURE,
        Field("max_pressure", "pressure", "presion maxima|maximum pressure"),
        Field("houses", "number", "viviendas|casas|lotes|tomas"),
        Field("area", "area", "superficie|area tributaria"),
        Field("pattern", None, "patron"),
        Field("emitter", "number", "emisor"),
        Field("assumed_head", "head", "carga supuesta"),
        _DESCRIPTION,
    ),
    "pipes": (
        Field("id", None, "tramo|tuberia|tubo|linea|pipe|link|nombre|name|id tramo|pipe id"),
        Field("from", None, "de|desde|inicio|origen|nodo inicial|nudo inicial|nodo 1|nudo 1|start|node1|from node"),
        Field("to", None, "a|hasta|fin|destino|nodo final|nudo final|nodo 2|nudo 2|end|node2|to node"),
        Field("length", "length", "longitud|largo|l|long"),
        Field("diameter", "diameter", "diametro|d|dn|diam|diametro nominal|nominal diameter|ø"),
        Field("inner_diameter", "diameter", "diametro interior|diametro interno|di|bore"),
        Field("roughness", "roughness", "rugosidad|c|coeficiente|coeficiente c|c hw"),
        Field("material", None, ""),
        Field("catalog", None, "catalogo|catalogue"),
        Field("assumed_flow", "flow", "gasto supuesto|caudal supuesto"),
        Field("distributed_demand", "flow", "servicio en camino|gasto en ruta|demanda distribuida"),
        Field("k", "number", "perdidas menores|minor loss"),
        Field("status", None, "estado|estado inicial|initial status|status initial"),
        Field("age", "number", "edad"),
        Field("rating", "pressure", "presion de trabajo"),
        Field("wall", "diameter", "espesor"),
        Field("group", None, "grupo de diametro|size group"),
        Field("wave_speed", "velocity", "celeridad|celerity"),
        Field("feeder", None, "alimentador|conduccion"),
        Field("existing", None, ""),
        Field("reinforce", None, ""),
        _MIN_PRESSURE,
        _DESCRIPTION,
    ),
    "profile": (
        _STATION,
        Field("axis", "length", "eje|cota eje|cota del eje|cota tubo|cota tuberia|tubo|tuberia|rasante|pipe|axis level"
               "|pipe level|pipe axis|elevation|elevacion|cota|z|level"),
        Field("ground", "length", "terreno|cota terreno|cota de terreno|cota del terreno|ground level"),
        _DESCRIPTION,
    ),
    "ground": (_STATION, Field("ground", "length", f"terreno|ground level|elevation|level|{_ELEVATION}"), _DESCRIPTION),
    "candidates": (
        Field("model", None, "modelo|bomba|equipo|nombre|pump|name|candidate|candidata|id"),
        Field("flow", "flow", "gasto|caudal|q"),
        Field("head", "head", "carga|altura|h|carga total|cdt|adt|tdh"),
        Field("efficiency", "fraction", "eficiencia|rendimiento|η"),
        Field("npsh_required", "head", "npsh|npshr|npsh r|npsh requerido|npsh requerida|cnps|cnpsr"),
        Field("rpm", "number", ""),
        _DESCRIPTION,
    ),
    "prices": (
        Field("item", None, "concepto|pieza|partida|articulo|insumo"),
        Field("size", None, "diametro|medida|tamano|dn|diameter|diametros"),
        Field("angle", "angle", "angulo"),
        Field("material", None, ""),
        Field("price", "number", "precio|precio unitario|pu|p u|unit price|costo|cost|costo unitario"),
        Field("key", None, "clave|codigo|code"),
        Field("unit", None, "unidad"),
        _DESCRIPTION,
    ),
}  # fmt: skip
SHEETS = {
    "nodes": ("nodos", "nudos", "nodes"),
    "pipes": ("tramos", "tuberías", "tuberias", "pipes"),
    "profile": ("perfil", "profile"),
    "ground": ("terreno", "perfil", "ground", "profile"),
    "candidates": ("bombas", "pumps", "curvas", "curves"),
    "prices": ("precios", "prices"),
}
SHEETS["points"] = ("puntos", "points", "levantamiento", "survey")
COLUMNS["pipes"] += (Field("ends", None, "de a|desde hasta|from to|nodos|nudos|nodes|extremos|entre nodos"),)
COLUMNS["pipes"] += (Field("check_valve", None, "has check valve|valvula de retencion"),)
COLUMNS["points"] = (
    Field("id", None, "punto|point|p|pto|n p|pt"),
    Field("x", "length", "este|east|easting|e"),
    Field("y", "length", "norte|north|northing|n"),
    Field("z", "length", f"level|elevation|h|{_ELEVATION}"),
    Field("houses", "number", "viviendas|casas"),
    _DESCRIPTION,
)

# What a sheet works out, and hydro does not take.
RESULTS = "piezo presion pressure carga head veloc perdid loss hf acumul cumul calcul teoric resultado pendiente"
_LEVEL = "cota cotas elev eleva altit nivel level z msnm altura"
_NODE = "nodo nodos nudo nudos node nodes junct crucero punto point vertice"
_NAME = "id nombr name clave codig code label etiqu"
_EAST = Wording("x este east easting abscisa", RESULTS)
_NORTH = Wording("y norte north northing ordenada", RESULTS)
_HOUSES = Wording("vivie casas lotes tomas house conex predi famil", RESULTS)
_SIZE = "diame diam dn d dia diametro calibre size"
_OF_A_KEY = "cod codig code id clave fk"  # into another table, as in `cod_diametro`
_AT_AN_END = "cota cotas nivel eleva level x y este norte gasto caudal q progr caden absci"
_ALONG = Wording("progr caden absci estac stati chain dista pk km kilom", "parcial partial entre", "acumul cumul")
_GROUND = "terre ground tn natural suelo"
_AXIS = "eje axis tubo tuber pipe rasan"
WORDING: dict[str, dict[str, Wording]] = {
    "nodes": {
        "id": Wording(f"{_NODE} {_NAME}", f"{RESULTS} tipo type kind", _NODE),
        "elevation": Wording(
            f"{_LEVEL} {_GROUND} topog ct c+t", f"{RESULTS} agua water estat dinam hidra fondo", _GROUND
        ),
        "demand": Wording(
            "deman gasto gastos cauda consu q qd qm qmh qmd qmax qi qn flow extra",
            f"{RESULTS} unita incen fire patro patte facto coefi",
            "qmh horar hour disen desig",
        ),
        "x": _EAST,
        "y": _NORTH,
        "houses": _HOUSES,
        "area": Wording("area areas super", RESULTS),
    },
    "pipes": {
        "id": Wording(f"tramo tramos tuber linea pipe link {_NAME}", f"{RESULTS} tipo type"),
        "from": Wording(
            "inici desde orige start from upstr aguas+arriba nodo+1 nudo+1 node+1 nodo+i nudo+i nodo+a ni tramo+de",
            f"{RESULTS} {_AT_AN_END}",
        ),
        "to": Wording(
            "final fin hasta desti end to downs aguas+abajo nodo+2 nudo+2 node+2 nodo+j nudo+j nodo+f nodo+b nf"
            " tramo+a",
            f"{RESULTS} {_AT_AN_END}",
        ),
        "length": Wording("longi long lengt largo l len dista", f"{RESULTS} equiv virtu", "real total inclin"),
        "diameter": Wording(
            _SIZE, f"{RESULTS} {_OF_A_KEY} e ext exter outer espes", "nomin nom n comer commer adopt dn"
        ),
        "inner_diameter": Wording(
            " ".join(f"{size}+{inner}" for size in _SIZE.split() for inner in ("inter", "int", "i", "inner", "inside"))
            + " dint bore",
            f"{RESULTS} {_OF_A_KEY}",
        ),
        "roughness": Wording(
            "rugos rough c hazen hw chw manni coefi coef", f"{RESULTS} {_OF_A_KEY} local menor minor k"
        ),
        "material": Wording("mater mat tipo+tuber tipo+tubo"),
    },
    "profile": {
        "station": _ALONG,
        "axis": Wording(f"{_AXIS} " + " ".join(f"cota+{word}" for word in _AXIS.split()), f"{RESULTS} diame profu"),
        "ground": Wording(f"{_GROUND} " + " ".join(f"cota+{word}" for word in _GROUND.split()), RESULTS),
    },
    "ground": {"station": _ALONG, "ground": Wording(f"{_LEVEL} {_GROUND}", f"{RESULTS} {_AXIS}", _GROUND)},
    "prices": {
        "item": Wording("conce pieza parti artic insum item"),
        "size": Wording(f"{_SIZE} medid taman"),
        "price": Wording("preci price costo cost pu valor", "total impor amoun parcial subto", "unita unit"),
        "unit": Wording("unidad und unid um"),
    },
    "candidates": {
        "model": Wording("model bomba equip pump nombr name"),
        "flow": Wording("gasto cauda q flow"),
        "head": Wording("carga altur head h cdt adt tdh", "npsh npshr cnps"),
        "efficiency": Wording("efici effic rendi"),
        "npsh_required": Wording("npsh npshr cnps cnpsr", "dispo avail"),
    },
    "points": {"x": _EAST, "y": _NORTH, "z": Wording(f"{_LEVEL} {_GROUND} alt", RESULTS), "houses": _HOUSES},
}
