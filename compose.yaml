# Solvent Ledger on PostgreSQL. docs/guides/running/containers.md says what to put in .env.
services:
  portal:
    build: .
    command: ["serve", "--host", "0.0.0.0", "--workers", "2"]
    env_file: .env
    environment:
      SOLVENT_LEDGER_DATABASE_URL: postgresql://ledger:${POSTGRES_PASSWORD:?set it in .env}@database/ledger
      SOLVENT_LEDGER_SECRET: ${SOLVENT_LEDGER_SECRET:?set it in .env}
      SOLVENT_LEDGER_PUBLIC_URL: ${SOLVENT_LEDGER_PUBLIC_URL:?set it in .env}
      # The proxy on the host reaches the container through this network's gateway.
      SOLVENT_LEDGER_TRUSTED_PROXIES: 172.30.0.1
    ports: ["127.0.0.1:8000:8000"]
    volumes: ["portal-data:/data"]
    depends_on:
      database: {condition: service_healthy}
    restart: unless-stopped

  database:
    image: postgres:15
    environment:
      POSTGRES_USER: ledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["database-data:/var/lib/postgresql/data"]
    healthcheck:
      test: ["CMD", "pg_isready", "--username", "ledger"]
      interval: 5s
    restart: unless-stopped

networks:
  default:
    ipam:
      config: [{subnet: 172.30.0.0/24}]

volumes:
  portal-data:
  database-data:
