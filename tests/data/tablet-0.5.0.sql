BEGIN TRANSACTION;
CREATE TABLE "_sqlite_migrations" (
   "id" INTEGER PRIMARY KEY,
   "migration_set" TEXT,
   "name" TEXT,
   "applied_at" TEXT
);
INSERT INTO "_sqlite_migrations" VALUES(1,'field_app','create_tables','2027-01-02 17:06:44.896947+00:00');
INSERT INTO "_sqlite_migrations" VALUES(2,'field_app','add_format_2','2027-01-02 17:06:44.898126+00:00');
INSERT INTO "_sqlite_migrations" VALUES(3,'field_app','add_hashes_to_reviews','2027-01-02 17:06:44.898717+00:00');
CREATE TABLE "codes" (
   "kind" TEXT,
   "code" TEXT,
   "retired" INTEGER,
   "words" TEXT,
   "row" TEXT,
   PRIMARY KEY ("kind", "code")
);
INSERT INTO "codes" VALUES('species','HIL',0,'| hil | hilsa shad | tenualosa ilisha | ইলিশ | ଇଲିଶି | పులస | ilisha | ilishi | pulasa |','{"code":"HIL","name":"Hilsa shad","scientific_name":"Tenualosa ilisha","local_names":["\u0987\u09b2\u09bf\u09b6","\u0b07\u0b32\u0b3f\u0b36\u0b3f","\u0c2a\u0c41\u0c32\u0c38"],"max_length_cm":60,"class_width_cm":1,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','BUC',0,'| buc | bombay duck | harpadon nehereus | লইট্টা | बोंबील | બુમલા | laitta | bonbila | bumala |','{"code":"BUC","name":"Bombay duck","scientific_name":"Harpadon nehereus","local_names":["\u09b2\u0987\u099f\u09cd\u099f\u09be","\u092c\u094b\u0902\u092c\u0940\u0932","\u0aac\u0ac1\u0aae\u0ab2\u0abe"],"max_length_cm":40,"class_width_cm":1,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','SIP',0,'| sip | silver pomfret | pampus argenteus | পমফ্রেট | पापलेट | pamaphreta | papaleta |','{"code":"SIP","name":"Silver pomfret","scientific_name":"Pampus argenteus","local_names":["\u09aa\u09ae\u09ab\u09cd\u09b0\u09c7\u099f","\u092a\u093e\u092a\u0932\u0947\u091f"],"max_length_cm":60,"class_width_cm":1,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','RAG',0,'| rag | indian mackerel | rastrelliger kanagurta | അയല | ಬಂಗುಡೆ | बांगडा | ayala | bamgude | bangada |','{"code":"RAG","name":"Indian mackerel","scientific_name":"Rastrelliger kanagurta","local_names":["\u0d05\u0d2f\u0d32","\u0cac\u0c82\u0c97\u0cc1\u0ca1\u0cc6","\u092c\u093e\u0902\u0917\u0921\u093e"],"max_length_cm":36,"class_width_cm":1,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','IOS',0,'| ios | indian oil sardine | sardinella longiceps | മത്തി | மத்தி | ಬೂತಾಯಿ | matti | matti | butayi |','{"code":"IOS","name":"Indian oil sardine","scientific_name":"Sardinella longiceps","local_names":["\u0d2e\u0d24\u0d4d\u0d24\u0d3f","\u0bae\u0ba4\u0bcd\u0ba4\u0bbf","\u0cac\u0cc2\u0ca4\u0cbe\u0caf\u0cbf"],"max_length_cm":24,"class_width_cm":0.5,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','LHT',0,'| lht | largehead hairtail | trichiurus lepturus | ছুরি মাছ | വാള | churi macha | vala |','{"code":"LHT","name":"Largehead hairtail","scientific_name":"Trichiurus lepturus","local_names":["\u099b\u09c1\u09b0\u09bf \u09ae\u09be\u099b","\u0d35\u0d3e\u0d33"],"max_length_cm":200,"class_width_cm":5,"weight_a":null,"weight_b":3}');
INSERT INTO "codes" VALUES('species','COM',0,'| com | spanish mackerel | scomberomorus commerson | வஞ்சிரம் | सुरमई | vanchiram | suramai |','{"code":"COM","name":"Spanish mackerel","scientific_name":"Scomberomorus commerson","local_names":["\u0bb5\u0b9e\u0bcd\u0b9a\u0bbf\u0bb0\u0bae\u0bcd","\u0938\u0941\u0930\u092e\u0908"],"max_length_cm":240,"class_width_cm":5,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('species','GIP',0,'| gip | barramundi | lates calcarifer | ভেটকি | கொடுவா | bhetaki | kotuva |','{"code":"GIP","name":"Barramundi","scientific_name":"Lates calcarifer","local_names":["\u09ad\u09c7\u099f\u0995\u09bf","\u0b95\u0bca\u0b9f\u0bc1\u0bb5\u0bbe"],"max_length_cm":200,"class_width_cm":5,"weight_a":0.01,"weight_b":3}');
INSERT INTO "codes" VALUES('gears','03.12',0,'| 03.12 | bottom trawl |','{"code":"03.12","name":"Bottom trawl"}');
INSERT INTO "codes" VALUES('gears','01.1',0,'| 01.1 | purse seine |','{"code":"01.1","name":"Purse seine"}');
INSERT INTO "codes" VALUES('gears','09.31',0,'| 09.31 | longline |','{"code":"09.31","name":"Longline"}');
INSERT INTO "codes" VALUES('centres','Practice Beach',0,'| practice beach |','{"code":"Practice Beach","zone":"Practice zone","usual_species":["HIL","BUC","SIP","RAG","IOS"],"usual_gears":["07.2","03.12"],"usual_basket_kg":20}');
INSERT INTO "codes" VALUES('centres','Practice Harbour',0,'| practice harbour |','{"code":"Practice Harbour","zone":"Practice zone","usual_species":["HIL","BUC","SIP","RAG","IOS"],"usual_gears":["07.2","03.12"],"usual_basket_kg":20}');
INSERT INTO "codes" VALUES('centres','Practice Jetty',0,'| practice jetty |','{"code":"Practice Jetty","zone":"Practice zone","usual_species":["HIL","BUC","SIP","RAG","IOS"],"usual_gears":["07.2","03.12"],"usual_basket_kg":20}');
INSERT INTO "codes" VALUES('gears','07.2',0,'| 07.2 | drift gillnet | ഒഴുക്കുവല | ফাঁস জাল | olukkuvala | phasa jala |','{"name":"Drift gillnet","sector":"","local_names":["\u0d12\u0d34\u0d41\u0d15\u0d4d\u0d15\u0d41\u0d35\u0d32","\u09ab\u09be\u0981\u09b8 \u099c\u09be\u09b2"],"code":"07.2"}');
CREATE TABLE "days" (
   "uuid" TEXT PRIMARY KEY,
   "centre" TEXT,
   "date" TEXT,
   "visit" TEXT,
   "outcome" TEXT,
   "is_open" INTEGER,
   "revision" INTEGER,
   "draft" TEXT
);
INSERT INTO "days" VALUES('b56fe4db-ede4-4bcd-83ee-7a9d98e1afa6','Practice Beach','2026-12-27','practice-2026-12-27','observed',0,1,'{"centre":"Practice Beach","date":"2026-12-27","kind":"scheduled","visit":"practice-2026-12-27","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:44+05:30","periods":[{"period":"afternoon","observed":true,"tallies":[]},{"period":"night","observed":true,"tallies":[]},{"period":"morning","observed":true,"tallies":[]}],"length_samples":[],"_notes":{},"_seen":["e36c0c628d1a0652176cbb96497dff9e788ae5eea170430f561d5414aea61c4c"]}');
INSERT INTO "days" VALUES('40d779fd-33b5-4718-be68-835a96dff1be','Practice Harbour','2026-12-29','practice-2026-12-29','observed',0,1,'{"centre":"Practice Harbour","date":"2026-12-29","kind":"scheduled","visit":"practice-2026-12-29","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:44+05:30","periods":[{"period":"afternoon","observed":true,"tallies":[]},{"period":"night","observed":true,"tallies":[]},{"period":"morning","observed":true,"tallies":[]}],"length_samples":[],"_notes":{},"_seen":["dbd0bb44cf87929b3bf48463ad30e98ae40394c91bedeafa0ae80657f94c79ea"]}');
INSERT INTO "days" VALUES('3f6b45d0-eec0-453c-851d-7ce06ac5cb03','Practice Beach','2027-01-02','practice-2027-01-02','observed',1,1,'{"centre":"Practice Beach","date":"2027-01-02","kind":"scheduled","visit":"practice-2027-01-02","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:45+05:30","periods":[{"period":"afternoon","observed":false,"tallies":[{"gear":"07.2","boats_landed":4,"boats_expected":12,"boats":[{"boat":"1","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"IOS","baskets":2,"basket_kg":20,"weight_kg":null,"price_per_kg":null}],"craft":"Gillnetter","crew":6,"departure":"04:30","hours_fished":8.5,"depth_m":30,"distance_km":22,"arrival":""},{"boat":"2","counted_at":"2027-01-02T22:36:45+05:30","catches":[]},{"boat":"3","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"HIL","baskets":4.5,"basket_kg":20,"weight_kg":null,"price_per_kg":650},{"species":"UNASSIGNED","baskets":1,"basket_kg":20,"weight_kg":null,"price_per_kg":null,"typed_name":"Mixed small fish"},{"species":"LHT","baskets":2,"basket_kg":95,"weight_kg":null,"price_per_kg":null}],"arrival":"14:15","name":"IND-KL-04-MM-318","craft":"Gillnetter","crew":6,"hours_fished":8.5,"departure":"04:30","depth_m":30,"distance_km":22},{"boat":"4","counted_at":"2027-01-02T22:36:46+05:30","catches":[]}],"_counted_at":{"1":"2027-01-02T22:36:45+05:30","2":"2027-01-02T22:36:45+05:30","3":"2027-01-02T22:36:45+05:30","4":"2027-01-02T22:36:46+05:30"}},{"gear":"03.12","boats_landed":2,"boats_expected":null,"boats":[{"boat":"1","counted_at":"2027-01-02T22:36:45+05:30","catches":[]},{"boat":"2","counted_at":"2027-01-02T22:36:45+05:30","catches":[]}],"_counted_at":{"1":"2027-01-02T22:36:45+05:30","2":"2027-01-02T22:36:45+05:30"}},{"gear":"01.1","boats_landed":0,"boats_expected":null,"boats":[]}],"position":{"latitude":9.94,"longitude":76.26,"accuracy_m":12,"at":"2027-01-03T12:00:00+05:30"},"_is_located_with_boats":true},{"period":"night","observed":false,"tallies":[{"gear":"03.12","boats_landed":14,"boats_expected":null,"boats":[{"boat":"total","counted_at":"","catches":[{"species":"BUC","baskets":60,"basket_kg":20,"weight_kg":null,"price_per_kg":null}]}],"as_total":true}]},{"period":"morning","observed":false,"tallies":[]}],"length_samples":[{"species":"HIL","period":"afternoon","gear":"07.2","boat":"3","measure":"total","class_width_cm":1,"sample_kg":21.5,"_fish":[{"length_cm":35},{"length_cm":36},{"length_cm":30},{"length_cm":26},{"length_cm":25},{"length_cm":30},{"length_cm":25},{"length_cm":23},{"length_cm":30},{"length_cm":30},{"length_cm":32},{"length_cm":25},{"length_cm":30},{"length_cm":29},{"length_cm":23},{"length_cm":32},{"length_cm":31},{"length_cm":40},{"length_cm":30},{"length_cm":29},{"length_cm":35},{"length_cm":30},{"length_cm":34},{"length_cm":28},{"length_cm":30},{"length_cm":34},{"length_cm":33},{"length_cm":30},{"length_cm":25},{"length_cm":32},{"length_cm":30},{"length_cm":33},{"length_cm":30},{"length_cm":34},{"length_cm":29},{"length_cm":30},{"length_cm":33},{"length_cm":25},{"length_cm":28},{"length_cm":27},{"length_cm":38},{"length_cm":29},{"length_cm":32},{"length_cm":32},{"length_cm":28},{"length_cm":23},{"length_cm":34},{"length_cm":28},{"length_cm":33},{"length_cm":24},{"length_cm":28},{"length_cm":35},{"length_cm":36},{"length_cm":24},{"length_cm":24},{"length_cm":29},{"length_cm":33},{"length_cm":30},{"length_cm":31},{"length_cm":25},{"length_cm":32},{"length_cm":35},{"length_cm":28},{"length_cm":23},{"length_cm":26},{"length_cm":33},{"length_cm":22},{"length_cm":29},{"length_cm":25},{"length_cm":29},{"length_cm":32},{"length_cm":33.4,"weight_g":340,"sex":"female","maturity_stage":4}]},{"species":"IOS","period":"afternoon","gear":"07.2","boat":"1","measure":"total","class_width_cm":0.5,"sample_kg":null,"_fish":[{"length_cm":10.5}]}],"_last_boat":{"07.2":{"craft":"Gillnetter","crew":6,"departure":"04:30","hours_fished":8.5,"depth_m":30,"distance_km":22,"period":"afternoon"}},"_species_keys":[["HIL",""],["BUC",""],["SIP",""],["RAG",""],["IOS",""],["UNASSIGNED","Mixed small fish"],["LHT",""]],"_last_basket_kg":{"HIL":20.0,"":20.0,"UNASSIGNEDMixed small fish":20.0,"LHT":95.0,"IOS":20.0,"BUC":20.0},"_last_price":{"HIL":650.0,"UNASSIGNEDMixed small fish":null,"LHT":null,"IOS":null,"BUC":null},"_biology":false,"_notes":{"Morning: not observed. If no boat came, say that nothing landed.":"I was not there","Afternoon, 07.2, boat 3: 95 kg is odd for a basket of LHT.":"Checked again","Afternoon, 03.12: boats were counted (2), but none sampled.":"Checked again","Afternoon, 07.2: picked but not recorded: boat 2, 4.":"Checked again"},"_seen":["f9a7f92f7b5a799d36e0103ee305de72cab4c2232c7bb23fd78f9da020ed8e85"],"_finished":{"centre":"Practice Beach","date":"2027-01-02","kind":"scheduled","visit":"practice-2027-01-02","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:45+05:30","periods":[{"period":"afternoon","observed":false,"tallies":[{"gear":"07.2","boats_landed":4,"boats_expected":12,"boats":[{"boat":"1","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"IOS","baskets":2,"basket_kg":20,"weight_kg":null,"price_per_kg":null}],"craft":"Gillnetter","crew":6,"departure":"04:30","hours_fished":8.5,"depth_m":30,"distance_km":22,"arrival":""},{"boat":"2","counted_at":"2027-01-02T22:36:45+05:30","catches":[]},{"boat":"3","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"HIL","baskets":4.5,"basket_kg":20,"weight_kg":null,"price_per_kg":650},{"species":"UNASSIGNED","baskets":1,"basket_kg":20,"weight_kg":null,"price_per_kg":null,"typed_name":"Mixed small fish"},{"species":"LHT","baskets":2,"basket_kg":95,"weight_kg":null,"price_per_kg":null}],"arrival":"14:15","name":"IND-KL-04-MM-318","craft":"Gillnetter","crew":6,"hours_fished":8.5,"departure":"04:30","depth_m":30,"distance_km":22},{"boat":"4","counted_at":"2027-01-02T22:36:46+05:30","catches":[]}],"_counted_at":{"1":"2027-01-02T22:36:45+05:30","2":"2027-01-02T22:36:45+05:30","3":"2027-01-02T22:36:45+05:30","4":"2027-01-02T22:36:46+05:30"}},{"gear":"03.12","boats_landed":2,"boats_expected":null,"boats":[{"boat":"1","counted_at":"2027-01-02T22:36:45+05:30","catches":[]},{"boat":"2","counted_at":"2027-01-02T22:36:45+05:30","catches":[]}],"_counted_at":{"1":"2027-01-02T22:36:45+05:30","2":"2027-01-02T22:36:45+05:30"}},{"gear":"01.1","boats_landed":0,"boats_expected":null,"boats":[]}]},{"period":"night","observed":false,"tallies":[{"gear":"03.12","boats_landed":14,"boats_expected":null,"boats":[{"boat":"total","counted_at":"","catches":[{"species":"BUC","baskets":60,"basket_kg":20,"weight_kg":null,"price_per_kg":null}]}],"as_total":true}]},{"period":"morning","observed":false,"tallies":[]}],"length_samples":[{"species":"HIL","period":"afternoon","gear":"07.2","boat":"3","measure":"total","class_width_cm":1,"sample_kg":21.5,"_fish":[{"length_cm":35},{"length_cm":36},{"length_cm":30},{"length_cm":26},{"length_cm":25},{"length_cm":30},{"length_cm":25},{"length_cm":23},{"length_cm":30},{"length_cm":30},{"length_cm":32},{"length_cm":25},{"length_cm":30},{"length_cm":29},{"length_cm":23},{"length_cm":32},{"length_cm":31},{"length_cm":40},{"length_cm":30},{"length_cm":29},{"length_cm":35},{"length_cm":30},{"length_cm":34},{"length_cm":28},{"length_cm":30},{"length_cm":34},{"length_cm":33},{"length_cm":30},{"length_cm":25},{"length_cm":32},{"length_cm":30},{"length_cm":33},{"length_cm":30},{"length_cm":34},{"length_cm":29},{"length_cm":30},{"length_cm":33},{"length_cm":25},{"length_cm":28},{"length_cm":27},{"length_cm":38},{"length_cm":29},{"length_cm":32},{"length_cm":32},{"length_cm":28},{"length_cm":23},{"length_cm":34},{"length_cm":28},{"length_cm":33},{"length_cm":24},{"length_cm":28},{"length_cm":35},{"length_cm":36},{"length_cm":24},{"length_cm":24},{"length_cm":29},{"length_cm":33},{"length_cm":30},{"length_cm":31},{"length_cm":25},{"length_cm":32},{"length_cm":35},{"length_cm":28},{"length_cm":23},{"length_cm":26},{"length_cm":33},{"length_cm":22},{"length_cm":29},{"length_cm":25},{"length_cm":29},{"length_cm":32},{"length_cm":33.4,"weight_g":340,"sex":"female","maturity_stage":4}]},{"species":"IOS","period":"afternoon","gear":"07.2","boat":"1","measure":"total","class_width_cm":0.5,"sample_kg":null,"_fish":[{"length_cm":10.5}]}],"_last_boat":{"07.2":{"craft":"Gillnetter","crew":6,"departure":"04:30","hours_fished":8.5,"depth_m":30,"distance_km":22,"period":"afternoon"}},"_species_keys":[["HIL",""],["BUC",""],["SIP",""],["RAG",""],["IOS",""],["UNASSIGNED","Mixed small fish"],["LHT",""]],"_last_basket_kg":{"HIL":20.0,"":20.0,"UNASSIGNEDMixed small fish":20.0,"LHT":95.0,"IOS":20.0,"BUC":20.0},"_last_price":{"HIL":650.0,"UNASSIGNEDMixed small fish":null,"LHT":null,"IOS":null,"BUC":null},"_biology":false,"_notes":{"Morning: not observed. If no boat came, say that nothing landed.":"I was not there","Afternoon, 07.2, boat 3: 95 kg is odd for a basket of LHT.":"Checked again","Afternoon, 03.12: boats were counted (2), but none sampled.":"Checked again","Afternoon, 07.2: picked but not recorded: boat 2, 4.":"Checked again"},"_seen":["f9a7f92f7b5a799d36e0103ee305de72cab4c2232c7bb23fd78f9da020ed8e85"]}}');
CREATE TABLE "documents" (
   "uuid" TEXT,
   "revision" INTEGER,
   "hash" TEXT,
   "state" TEXT,
   "message" TEXT,
   "body" TEXT, format integer not null default 1,
   PRIMARY KEY ("uuid", "revision")
);
INSERT INTO "documents" VALUES('b56fe4db-ede4-4bcd-83ee-7a9d98e1afa6',1,'e36c0c628d1a0652176cbb96497dff9e788ae5eea170430f561d5414aea61c4c','sent','','{"centre":"Practice Beach","date":"2026-12-27","kind":"scheduled","visit":"practice-2026-12-27","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:44+05:30","periods":[{"period":"afternoon","observed":true,"tallies":[]},{"period":"night","observed":true,"tallies":[]},{"period":"morning","observed":true,"tallies":[]}],"length_samples":[],"finished_at":"2027-01-02T22:36:44+05:30","overrides":[],"seen":[]}',3);
INSERT INTO "documents" VALUES('40d779fd-33b5-4718-be68-835a96dff1be',1,'dbd0bb44cf87929b3bf48463ad30e98ae40394c91bedeafa0ae80657f94c79ea','sent','','{"centre":"Practice Harbour","date":"2026-12-29","kind":"scheduled","visit":"practice-2026-12-29","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:44+05:30","periods":[{"period":"afternoon","observed":true,"tallies":[]},{"period":"night","observed":true,"tallies":[]},{"period":"morning","observed":true,"tallies":[]}],"length_samples":[],"finished_at":"2027-01-02T22:36:44+05:30","overrides":[],"seen":[]}',3);
INSERT INTO "documents" VALUES('3f6b45d0-eec0-453c-851d-7ce06ac5cb03',1,'f9a7f92f7b5a799d36e0103ee305de72cab4c2232c7bb23fd78f9da020ed8e85','waiting','','{"centre":"Practice Beach","date":"2027-01-02","kind":"scheduled","visit":"practice-2027-01-02","reason":"","outcome":"observed","note":"","started_at":"2027-01-02T22:36:45+05:30","periods":[{"period":"afternoon","observed":true,"tallies":[{"gear":"07.2","boats_landed":4,"boats_expected":12,"boats":[{"boat":"1","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"IOS","baskets":2,"basket_kg":20,"weight_kg":null,"price_per_kg":null}],"craft":"Gillnetter","crew":6,"departure":"04:30","hours_fished":8.5,"depth_m":30,"distance_km":22,"arrival":""},{"boat":"3","counted_at":"2027-01-02T22:36:45+05:30","catches":[{"species":"HIL","baskets":4.5,"basket_kg":20,"weight_kg":null,"price_per_kg":650},{"species":"UNASSIGNED","baskets":1,"basket_kg":20,"weight_kg":null,"price_per_kg":null,"typed_name":"Mixed small fish"},{"species":"LHT","baskets":2,"basket_kg":95,"weight_kg":null,"price_per_kg":null}],"arrival":"14:15","name":"IND-KL-04-MM-318","craft":"Gillnetter","crew":6,"hours_fished":8.5,"departure":"04:30","depth_m":30,"distance_km":22}],"as_total":false},{"gear":"03.12","boats_landed":2,"boats_expected":null,"boats":[],"as_total":false}]},{"period":"night","observed":true,"tallies":[{"gear":"03.12","boats_landed":14,"boats_expected":null,"boats":[{"boat":"total","counted_at":"","catches":[{"species":"BUC","baskets":60,"basket_kg":20,"weight_kg":null,"price_per_kg":null}],"hours_fished":null}],"as_total":true}]}],"length_samples":[{"species":"HIL","period":"afternoon","gear":"07.2","boat":"3","measure":"total","class_width_cm":1,"sample_kg":21.5,"classes":[{"lower_cm":22,"count":1},{"lower_cm":23,"count":4},{"lower_cm":24,"count":3},{"lower_cm":25,"count":7},{"lower_cm":26,"count":2},{"lower_cm":27,"count":1},{"lower_cm":28,"count":6},{"lower_cm":29,"count":7},{"lower_cm":30,"count":13},{"lower_cm":31,"count":2},{"lower_cm":32,"count":7},{"lower_cm":33,"count":7},{"lower_cm":34,"count":4},{"lower_cm":35,"count":4},{"lower_cm":36,"count":2},{"lower_cm":38,"count":1},{"lower_cm":40,"count":1}],"fish":[{"length_cm":33.4,"weight_g":340,"sex":"female","maturity_stage":4}]},{"species":"IOS","period":"afternoon","gear":"07.2","boat":"1","measure":"total","class_width_cm":0.5,"sample_kg":null,"classes":[{"lower_cm":10.5,"count":1}],"fish":[]}],"finished_at":"2027-01-03T12:00:00+05:30","overrides":[{"check":"period_not_observed","message":"Morning: not observed. If no boat came, say that nothing landed.","note":"I was not there"},{"check":"basket_weight","message":"Afternoon, 07.2, boat 3: 95 kg is odd for a basket of LHT.","note":"Checked again"},{"check":"gear_not_sampled","message":"Afternoon, 03.12: boats were counted (2), but none sampled.","note":"Checked again"},{"check":"boat_not_recorded","message":"Afternoon, 07.2: picked but not recorded: boat 2, 4.","note":"Checked again"}],"seen":[]}',3);
CREATE TABLE "parts" (
   "name" TEXT PRIMARY KEY,
   "digest" TEXT
);
INSERT INTO "parts" VALUES('species','');
INSERT INTO "parts" VALUES('gears','');
INSERT INTO "parts" VALUES('centres','');
INSERT INTO "parts" VALUES('visits','');
INSERT INTO "parts" VALUES('ranges','');
INSERT INTO "parts" VALUES('settings','');
INSERT INTO "parts" VALUES('gillnet','');
INSERT INTO "parts" VALUES('reviews','');
CREATE TABLE "reviews" (
   "uuid" TEXT PRIMARY KEY,
   "part" TEXT,
   "revision" INTEGER,
   "state" TEXT,
   "comment" TEXT
, centre text, date text, visit text, outcome text, corrected_version integer, hash text, has_conflict integer);
INSERT INTO "reviews" VALUES('b56fe4db-ede4-4bcd-83ee-7a9d98e1afa6','reviews',1,'approved','',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "reviews" VALUES('40d779fd-33b5-4718-be68-835a96dff1be','reviews',1,'returned','Was it really so quiet?',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE "settings" (
   "name" TEXT PRIMARY KEY,
   "value" TEXT
);
INSERT INTO "settings" VALUES('ranges','{"zone Practice zone":[["boat_kg","",0.0,3000.0],["crew","",1.0,30.0],["hours_fished","",0.0,240.0],["price_per_kg","",5.0,4000.0]]}');
INSERT INTO "settings" VALUES('enumerator','"Enumerator 1"');
INSERT INTO "settings" VALUES('enumerator_id','null');
INSERT INTO "settings" VALUES('fish_per_fortnight','200');
INSERT INTO "settings" VALUES('practice','false');
INSERT INTO "settings" VALUES('language','"en"');
INSERT INTO "settings" VALUES('currency','"INR"');
INSERT INTO "settings" VALUES('server','"https://catchbook.example.org"');
INSERT INTO "settings" VALUES('record_positions','true');
INSERT INTO "settings" VALUES('told_of_positions','["Enumerator 1"]');
INSERT INTO "settings" VALUES('token','null');
INSERT INTO "settings" VALUES('trail','[]');
CREATE TABLE "visits" (
   "uuid" TEXT PRIMARY KEY,
   "part" TEXT,
   "centre" TEXT,
   "date" TEXT
);
INSERT INTO "visits" VALUES('practice-2026-12-27','visits','Practice Beach','2026-12-27');
INSERT INTO "visits" VALUES('practice-2026-12-29','visits','Practice Harbour','2026-12-29');
INSERT INTO "visits" VALUES('practice-2026-12-31','visits','Practice Jetty','2026-12-31');
INSERT INTO "visits" VALUES('practice-2027-01-02','visits','Practice Beach','2027-01-02');
INSERT INTO "visits" VALUES('practice-2027-01-04','visits','Practice Harbour','2027-01-04');
INSERT INTO "visits" VALUES('practice-2027-01-06','visits','Practice Jetty','2027-01-06');
INSERT INTO "visits" VALUES('practice-2027-01-12','visits','Practice Beach','2027-01-12');
INSERT INTO "visits" VALUES('practice-2027-01-14','visits','Practice Harbour','2027-01-14');
INSERT INTO "visits" VALUES('practice-2027-01-16','visits','Practice Jetty','2027-01-16');
CREATE UNIQUE INDEX "idx__sqlite_migrations_migration_set_name"
    ON "_sqlite_migrations" ("migration_set", "name");
CREATE INDEX "idx_days_date"
    ON "days" ("date");
COMMIT;
