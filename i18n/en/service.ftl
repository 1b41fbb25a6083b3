### Working with the window closed, and backups

service-switch = Keep collecting when Campo is closed
service-title = With the window closed
service-note = Schedules, recordings and alerts then go on for as long as you are logged in. Nothing runs while the PC is off or asleep; it catches up afterwards.
service-demo = The demo always stops with the window.
service-changing = One moment
service-start = Start it now
service-on = Collecting in the background too
service-by-hand = It was started by hand, so it will not start again with the PC.
service-off = Stops when Campo is closed
service-down = It is switched on, but is not running. Only this window is collecting.
service-collecting = Collecting in the background
service-recording = Recording in the background
service-is-installed = The service is installed.
service-is-not-installed = The service is not installed.
service-is-running = It is running.
service-is-not-running = It is not running.
service-started = Keeping watch over the stations in { $path }. Ctrl-C stops.
service-upgraded = The program has been replaced by another release.
    .remedy = The system starts the new one.
ask-service = Schedules and recordings stop when you close Campo. They can go on in the background instead, starting whenever you log in.
service-agree = Keep collecting
not-now = Not now
close-campo = Close Campo
will-stop-schedules = Scheduled collections will stop: { $names }.
will-stop-recordings = Recordings will stop, and have a gap: { $names }.
will-stop-alerts = No alert will be raised until Campo is opened again.
port-awaits-collection = Waiting for the port: “{ $name }” is being collected in the background
port-awaits-recording = Waiting for the background recording of “{ $name }” to give way
port-awaits-other = Waiting for another copy of Campo to free { $port }
error-service-running = Campo is already keeping watch over these settings.
    .remedy = Leave that one running, or end it with “campo-cli service stop”.
error-service-not-changed = The system’s start-up could not be changed ({ $detail }).
    .remedy = Check that campo and campo-cli are in one folder, and that you may change your own start-up programs.
error-service-not-started = The service is installed, but has not started ({ $detail }).
    .remedy = It should start when you next log in. Until then leave Campo open, or run “campo-cli serve”.
error-service-not-installed = The service is not installed.
    .remedy = Run “campo-cli service install”.
error-service-not-stopped = The service has not stopped within a minute.
    .remedy = It may be ending a call. Try again, or end its process.

## Many stations alike

duplicate-station = Duplicate
names-and-more = { $names } and { $count } more
copy-name = { $number ->
        [1] { $name } copy
       *[other] { $name } copy { $number }
    }
apply-to-others = Apply to other stations
apply-note = The stations that you tick get the schedule and the limits of “{ $name }”, in place of their own.
apply-all = All
apply-verb = Apply
apply-none = Tick at least one station.
apply-no-others = No other station has a data file.
apply-save-first = Save the changes first.
applied-to = { $count ->
        [one] The schedule and the limits were applied to 1 station.
       *[other] The schedule and the limits were applied to { $count } stations.
    }

## Backups

backup = Back up everything
backup-verb = Back up
backup-note = One file gets the stations, their data, histories and alerts, and the destinations. Keep it on another disk.
backup-file = Backup file
backup-secrets = Include PINs, passwords and tokens, readable by whoever has the file
backup-done = Saved in { $path }. Stations: { $stations }; data files: { $files }.
restore = Restore a backup
restore-verb = Restore
restore-note = The backup’s stations are added to these. You are asked before anything is replaced.
restore-folder = Folder for the data
restore-replace = Replace and restore
restore-done = Restored, with the data in { $path }. Stations: { $stations }; data files written: { $files }.
ask-restore = { $what } Go on?
ask-restore-names = These get the settings of the backup in place of their own: { $names }. A station whose data is restored gets its history and alerts too.
ask-restore-files = These files differ from the backup’s, and will be kept under a dated name: { $names }.
restore-lacks-secrets = The backup left out the PIN, password or token of: { $names }.
    .remedy = Enter them again now. A station without its PIN tries 0000, which uses up one of the SIM’s three attempts.
restore-foreign-ports = These stations name a port of another system: { $names }.
    .remedy = Choose their ports again in each one’s settings.
restore-left-files = These files stay where they are, but their stations save elsewhere from now on: { $names }.
    .remedy = They may hold samples newer than the backup. To go on with one, choose it in its station’s settings.
restore-kept-files = The files that were in the way are kept as: { $names }.
    .remedy = They can be opened like any log.
error-backup-name = { $path } does not end in .zip.
    .remedy = Give the backup a name such as campo.zip.
error-backup-empty = There is no station to back up, so { $path } was not replaced.
    .remedy = Check that these are the right settings, or give the backup another name.
error-backup-incomplete = { $path } was not replaced, because a new backup would lack: { $names }.
    .remedy = Connect the drive that holds those files, or give the backup another name.
error-backup-damaged = { $path } is not a backup made by Campo, or is damaged.
    .remedy = Copy it again from where it was made, or use another backup.

## Command line

help-serve = Run the schedules, recordings and alerts until stopped
help-service = Have the system run “serve” whenever you log in
help-service-install = Install the service for this user, and start it
help-service-remove = Stop the service, and remove it
help-service-status = Whether it is installed and running, and what it is doing
help-service-start = Start the installed service
help-service-stop = Stop the service until the next log-in
help-backup = Save the settings and the data in one file
help-restore = Restore a backup, on this PC or another
help-station-copy = Add a station like another, with its own data file
help-station-apply = Give other stations this one’s schedule and limits
operand-backup = The backup’s file
operand-other = A station that gets them
option-supervised = End when the program is upgraded or removed, for systemd to start it again
option-with-secrets = Include PINs, passwords and tokens
option-data-folder = Where the data files go (default: Campo in your documents)
cli-backup-file = The .zip file to write
cli-apply-all = Every other station that has a data file
cli-stored-recording = Stay connected and add a row this often, also after a restart
operand-new-name = The new station’s name
