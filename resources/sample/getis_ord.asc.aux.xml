<PAMDataset>
  <PAMRasterBand band="1">
    <Metadata>
      <MDI key="STATISTICS_MAXIMUM">115</MDI>
      <MDI key="STATISTICS_MEAN">66.609375</MDI>
      <MDI key="STATISTICS_MINIMUM">39</MDI>
      <MDI key="STATISTICS_STDDEV">20.491894119612</MDI>
      <MDI key="STATISTICS_VALID_PERCENT">100</MDI>
    </Metadata>
  </PAMRasterBand>
</PAMDataset>
