<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>local.campo.Campo</id>
  <metadata_license>CC0-1.0</metadata_license>
  <name>Campo</name>
  <summary>Download, chart and export field data loggers</summary>
  <summary xml:lang="it">Scarica, visualizza ed esporta i dati dei data logger</summary>
  <description>
    <p>Campo downloads an SL-Data GSM logger by cable or modem and hands its samples to a spreadsheet. It also manages the files of an SDI 02 card module, tests and records GMT boards on Modbus, and reads the Seneca microRTU-PC and the LSI Babuc ABC.</p>
    <p xml:lang="it">Campo scarica un data logger SL-Data GSM via cavo o via modem e ne porta i campionamenti in un foglio di calcolo. Gestisce anche i file di un modulo SDI 02, prova e registra le schede GMT in Modbus, e legge la microRTU-PC di Seneca e il Babuc ABC di LSI.</p>
  </description>
  <launchable type="desktop-id">campo.desktop</launchable>
  <provides>
    <binary>campo</binary>
    <binary>campo-cli</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
