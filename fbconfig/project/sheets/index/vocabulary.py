"""The fields of an index, and the words that plants head them with."""

SEGMENT, TAG, DEVICE, TYPE, VENDOR = "Segment", "Tag", "Device tag", "Type", "Vendor"
ADDRESS, DESCRIPTION, CHANNEL, SIGNAL, STATUS = "Address", "Description", "Channel", "Signal", "Status"
LOW, HIGH, RANGE, UNIT, BLOCK = "Range low", "Range high", "Range", "Unit", "Block"
FIELDS = (
    *(SEGMENT, TAG, DEVICE, TYPE, VENDOR, ADDRESS, DESCRIPTION),
    *(LOW, HIGH, RANGE, UNIT, CHANNEL, BLOCK, SIGNAL, STATUS),
)

NUMBER = "no nr number num numero nummer n nº id номер"
FILLERS = (
    f"{NUMBER} name code of the de del du d di da do la van ff h1 fieldbus foundation feldbus value wert "
    "valeur valor hex dec decimal optional required"
)
WORDS = {
    SEGMENT: (
        "segment",
        "seg segmento segmentti segmentname segmentnummer segmentid segmenttag "
        "bussegment h1segment ffsegment h1port "
        "h1link ffport fflink сегмент 网段 セグメント 세그먼트",
        "link trunk network bus port",
    ),
    TAG: (
        "tag",
        "tagname tagno tagnumber newtag instrumenttag insttag instrtag pointtag signaltag blocktag fbtag "
        "messstelle messstellennummer messstellenkennzeichen kennzeichen msrstelle pltstelle tagnummer kks "
        "repere etiqueta sigla oznaczenie označení etiket позиция поз тег 位号 仪表位号 タグ タグ番号 タグno "
        "计器番号 計器番号 태그",
        "instrument point item position",
    ),
    DEVICE: (
        "devicetag pdtag",
        "physicaldevicetag transmittertag parenttag geratetag",
        "device transmitter multiplexer mux",
    ),
    TYPE: (
        "type devicetype model",
        "modelno modeltype typemodel instrumentmodel devicemodel devtype makemodel makeandmodel "
        "manufacturermodel mfrmodel vendormodel modell modele modelo modello malli typ geratetyp tipo модель "
        "тип типприбора 型号 形名 型式 型番 모델",
        "instrumenttype device gerat part order",
    ),
    VENDOR: (
        "",
        "vendor manufacturer make maker mfr mfg brand hersteller fabrikat fabricant constructeur marque "
        "fabricante marca costruttore fabrikant producent výrobce tillverkare производитель изготовитель "
        "制造商 厂家 メーカー",
        "",
    ),
    ADDRESS: (
        "address",
        "nodeaddress addr deviceaddress busaddress nodeaddr adresse adress busadresse knotenadresse "
        "direccion endereco indirizzo adres adresa адрес 地址 アドレス 주소",
        "node knoten noeud nodo",
    ),
    DESCRIPTION: (
        "description",
        "service servicedescription descriptionservice tagdescription tagdesc instrumentservice desc descr "
        "descriptor servicedesc beschreibung bezeichnung benennung designation libelle descripcion servicio "
        "descripcionservicio descricao servico descrizione servizio omschrijving opis popis benämning "
        "описание наименование наименованиепараметра 用途 描述 サービス 名称",
        "duty",
    ),
    UNIT: (
        "uom eu engineeringunit engineeringunits engunit engunits enggunit enggunits "
        "unitmeasure unitsmeasure unitmeasurement "
        "measuringunit unitsindex masseinheit unitemesure unidadmedida unidademedida unidadesingenieria "
        "unitamisura едизм единицаизмерения единицыизмерения",
        "unit units einheit unite unites unidad unidades unidade unita eenheid enhet enhed yksikkö jednostka "
        "jednotka birim единица единицы 单位 単位 단위",
        "dim dimension um unid",
    ),
    CHANNEL: (
        "channel",
        "ch chan kanal canal canale voie kanaal канал sensorchannel 通道 チャンネル",
        "input",
    ),
    BLOCK: ("", "", "block functionblock blocktype fb fbtype slot baustein funktionsblock bloc bloque bloco"),
    SIGNAL: (
        "",
        "signal signaltype typesignal iotype io protocol comms communication interface outputsignal "
        "signalart signaltyp protokoll protocole senal tiposenal protocolo sinal segnale signaal sygnał "
        "сигнал типсигнала 信号 信号类型",
        "output system",
    ),
    STATUS: (
        "",
        "status state statut etat estado stato статус",
        "remarks remark notes note comments comment bemerkung bemerkungen remarques observaciones uwagi "
        "примечание 备注 備考",
    ),
}
"""The headings of each field, without fillers and spaces: the sure, the usual and the weak."""

SHOWN = "dcs out hmi pls scada"
"""The range that the control system shows, which is what OUT_SCALE holds."""
CALIBRATED = (
    "calibrated calibration cal calib kalibrierbereich etalonnage calibrado calibracion calibracao taratura "
    "configured set"
)
SENSOR = "instrument sensor inst instr xd"
RANGES = (
    "range rng scale span measuring measurement meas bereich messbereich mb plage echelle etendue gamme "
    "mesure rango escala scala faixa campo medida medicion medicao misura bereik meetbereik zakres pomiarowy "
    "rozsah mätområde måleområde диапазон шкала измерения измерений 量程 测量范围 レンジ 測定範囲 범위"
)
LIMITS = "limite предел"
"""Beside `lower` or `upper`, these are an end of the range, though no surer than `Min` alone."""
ENDS = {
    LOW: (
        "lrv messanfang messbereichsanfang mba eu0 4ma 量程下限 レンジ下限",
        "low lo lower min minimum from start zero 0 von anfang bas basse debut mini "
        "minimo desde inferior inizio "
        "od мин от нижний 下限",
    ),
    HIGH: (
        "urv messende messbereichsende mbe eu100 20ma 量程上限 レンジ上限",
        "high hi upper max maximum to end full 100 bis ende haut haute fin maxi maximo "
        "massimo hasta superior "
        "fondo макс до верхний 上限",
    ),
}
"""The words that name an end by themselves, and those that name an end of anything."""
NORMAL = "normal norm nor operating design"
"""A column between a Min and a Max that makes them process data."""
