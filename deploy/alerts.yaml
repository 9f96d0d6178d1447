# Prometheus rules, for a scrape job named hydrodaemon. See docs/runbook.md.
groups:
- name: hydrodaemon
  rules:
  - alert: HydroDaemonDown
    expr: up{job="hydrodaemon"} == 0
    for: 2m
    labels: {severity: critical}
    annotations: {summary: "{{ $labels.instance }} does not answer."}
  - alert: HydroDaemonWithoutDatabase
    expr: absent(hydrodaemon_outbox_depth)
    for: 2m
    labels: {severity: critical}
    annotations: {summary: "No instance reaches the database."}
  - alert: HydroDaemonCannotWrite
    expr: increase(hydrodaemon_faults_total{kind="write-refused"}[5m]) > 0
    labels: {severity: critical}
    annotations: {summary: "The database of {{ $labels.instance }} is read-only, or its disk is full."}
  - alert: HydroDaemonLostBinding
    expr: increase(hydrodaemon_faults_total{kind="binding-lost"}[1h]) > 0
    labels: {severity: warning}
    annotations: {summary: "An inbound exchange or queue was deleted. Have the feeds send their last messages again."}
  - alert: HydroDaemonNotPublishing
    expr: min(hydrodaemon_outbox_depth) > 0
    for: 5m
    labels: {severity: critical}
    annotations: {summary: "Messages wait in the outbox. Check the broker."}
  - alert: HydroDaemonPlanOld
    expr: min by (case) (hydrodaemon_plan_age_seconds) > 26 * 3600
    labels: {severity: critical}
    annotations: {summary: "{{ $labels.case }} has had no plan for over a day."}
  - alert: HydroDaemonAlertOpen
    expr: max by (case, code, severity) (hydrodaemon_alerts{severity!="info"}) > 0
    annotations: {summary: "{{ $labels.case }}: {{ $labels.code }}."}
  - alert: HydroDaemonRefusing
    expr: sum(increase(hydrodaemon_messages_total{status=~"refused|conflict"}[1h])) > 0
    labels: {severity: warning}
    annotations: {summary: "Messages were refused. Run `hydrodaemon refused`."}
  - alert: HydroDaemonRefusingFiles
    expr: sum(increase(hydrodaemon_watched_files_total{status="refused"}[1h])) > 0
    labels: {severity: warning}
    annotations: {summary: "Files in the watched folder were refused. See its subfolder `refused`."}
  - alert: HydroDaemonFilesStuck
    expr: hydrodaemon_stuck_files > 0
    for: 2m
    labels: {severity: warning}
    annotations: {summary: "{{ $labels.instance }} cannot read or move something in its watched folder."}
  - alert: HydroDaemonSlow
    expr: rate(hydrodaemon_solve_seconds_sum[1d]) / rate(hydrodaemon_solve_seconds_count[1d]) > 60
    labels: {severity: warning}
    annotations: {summary: "Plans of {{ $labels.case }} take over a minute."}
