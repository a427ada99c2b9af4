FROM python:3.11-slim AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/ledger \
    && /opt/ledger/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --system --uid 10001 ledger && install -d -o ledger -m 700 /data
COPY --from=build /opt/ledger /opt/ledger
ENV PATH=/opt/ledger/bin:$PATH SOLVENT_LEDGER_DATA_DIR=/data
USER ledger
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/healthz', timeout=4)"]
ENTRYPOINT ["solvent-ledger"]
CMD ["serve", "--host", "0.0.0.0"]
