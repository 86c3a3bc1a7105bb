"""Survey estimation and stock assessment: tables in, typed results out.

| to | import from |
|---|---|
| Read users' files | `readers` |
| Estimate landings or abundance | `survey`, `sampling`, `trawl` |
| Describe the fish | `biology`, `growth`, `modes` |
| Find mortality and selection | `mortality`, `selectivity`, `cohort`, `likelihood` |
| Predict yield | `prediction`, `production`, `recruitment`, `economics` |
| Judge a stock | `indicators`, `integrated`, `status`, `report` |
"""
